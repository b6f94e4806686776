package org.sagaimu.data.internal.device;

import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.internal.table.Dates;
import org.sagaimu.data.internal.table.FormatException;
import org.sagaimu.spi.Reader;

/** The accelerometer of an Empatica E4: a row of start times, a row of rates, then rows of counts of 1/64 g. */
public final class EmpaticaReader implements Reader {
    private static final double COUNTS_PER_G = 64;
    private static final Pattern START = Pattern.compile(
            "\\D{0,3}(\\d{10}(?:\\.\\d+)?|\\d{4}-[-\\d :.]{15,30}), ?\\1, ?\\1\\r?\\n([1-9]\\d{0,2}(?:\\.\\d+)?), ?\\2, ?\\2\\r?\\n");

    @Override
    public String name() {
        return "empatica";
    }

    @Override
    public boolean recognises(Source source) throws IOException {
        return Sources.hasExtension(source, ".csv") && start(source).lookingAt();
    }

    private static Matcher start(Source source) throws IOException {
        return START.matcher(Sources.start(source, 200));
    }

    @Override
    public void read(Source source, Sink sink) throws IOException {
        Matcher start = start(source);
        if (!start.lookingAt()) {
            throw new FormatException(
                    "it does not start with a row of start times and a row of rates",
                    "Give the ACC.csv of an Empatica session");
        }
        double startS =
                start.group(1).contains("-") ? new Dates().seconds(start.group(1)) : Sources.number(start.group(1));
        double rateHz = Sources.number(start.group(2));
        sink.begin(Set.of(Sensor.ACCELEROMETER), Map.of());
        try (Lines lines = new Lines(source.open())) {
            lines.next();
            lines.next();
            long row = 0;
            for (String line = lines.next(); line != null; line = lines.next()) {
                if (!line.isBlank()) {
                    String[] cells = Arrays.copyOf(line.split(",", 3), 3);
                    sink.sample(Sensor.ACCELEROMETER, startS + row++ / rateHz, g(cells[0]), g(cells[1]), g(cells[2]));
                }
            }
        }
    }

    private static double g(@Nullable String counts) {
        return Sources.number(counts) / COUNTS_PER_G;
    }
}
