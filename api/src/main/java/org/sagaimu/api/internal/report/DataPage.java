package org.sagaimu.api.internal.report;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Preview;
import org.sagaimu.data.internal.Sensor;

/** A dataset as it was understood, with the start of its first recordings drawn. */
public final class DataPage {
    private DataPage() {}

    /** Draws the page. */
    public static Page of(Dataset data) {
        Page page = new Page("Saga: what was read").code(SummaryText.of(data.summary()));
        data.previews().stream()
                .collect(Collectors.groupingBy(
                        Preview::recording,
                        LinkedHashMap::new,
                        Collectors.mapping(DataPage::figure, Collectors.toList())))
                .forEach((recording, figures) -> page.heading(recording).figures(figures));
        return page;
    }

    private static Figure figure(Preview preview) {
        double[] seconds = Arrays.stream(preview.timesS())
                .map(time -> time - preview.timesS()[0])
                .toArray();
        String unit =
                switch (preview.sensor()) {
                    case ACC -> "g";
                    case GYRO -> "rad/s";
                    case MAG -> "as recorded";
                };
        return new Figure(
                preview.sensor().id(),
                "seconds",
                unit,
                IntStream.range(0, Sensor.AXES)
                        .mapToObj(axis -> new Figure.Series(
                                preview.sensor().channels().get(axis),
                                Figure.Style.LINE,
                                seconds,
                                IntStream.range(0, seconds.length)
                                        .mapToDouble(row -> preview.axes()[axis][row])
                                        .toArray()))
                        .toList());
    }
}
