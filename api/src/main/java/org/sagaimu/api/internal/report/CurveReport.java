package org.sagaimu.api.internal.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.nn.internal.train.CurvePoint;

/** The curves of a pretraining's losses and of its embedding's effective rank, as figures and as CSV. */
public record CurveReport(List<CurvePoint> points) {
    /** One for each loss, and one for the rank. */
    List<Figure> figures() {
        return points.stream()
                .map(CurvePoint::name)
                .distinct()
                .map(this::figure)
                .toList();
    }

    private Figure figure(String name) {
        List<CurvePoint> own =
                points.stream().filter(point -> point.name().equals(name)).toList();
        double[] epochs = own.stream().mapToDouble(CurvePoint::epoch).toArray();
        List<Figure.Series> series = new ArrayList<>(List.of(new Figure.Series(
                "training windows",
                Figure.Style.LINE_AND_POINTS,
                epochs,
                own.stream().mapToDouble(CurvePoint::training).toArray())));
        if (own.stream().noneMatch(point -> Double.isNaN(point.heldOut()))) {
            series.add(new Figure.Series(
                    "validation windows",
                    Figure.Style.LINE_AND_POINTS,
                    epochs,
                    own.stream().mapToDouble(CurvePoint::heldOut).toArray()));
        }
        return name.equals(CurvePoint.EFFECTIVE_RANK)
                ? new Figure("The embedding's effective rank", "epoch", "directions", series)
                : new Figure("The loss " + name, "epoch", "loss", series);
    }

    /** Writes the file, unless there are no points. */
    public void write(Path file) {
        if (!points.isEmpty()) {
            AtomicFiles.write(
                    file,
                    points.stream()
                            .map(point -> TextTable.csvLine(List.of(
                                    Integer.toString(point.epoch()),
                                    point.name(),
                                    cell(point.training()),
                                    cell(point.heldOut()))))
                            .collect(Collectors.joining("", "epoch,name,training,validation\n", "")));
        }
    }

    private static String cell(double value) {
        return Double.isNaN(value) ? "" : TextTable.format("%.6g", value);
    }
}
