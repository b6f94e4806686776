package org.sagaimu.api.internal.report;

import java.util.List;
import org.sagaimu.downstream.internal.metrics.Predictions;
import org.sagaimu.downstream.internal.metrics.Reliability;
import org.sagaimu.downstream.internal.neural.Temperature;

/** The reliability of some predictions before and after temperature scaling. */
public record Reliabilities(double temperature, Reliability before, Reliability after) {
    /** Bins the unscaled predictions, and the scaled ones. */
    public Reliabilities(Temperature temperature, Predictions unscaled) {
        this(temperature.value(), Reliability.of(unscaled), Reliability.of(temperature.apply(unscaled)));
    }

    /** Adds the reliability plot. */
    public void addTo(Page page) {
        double[] ends = {0, 1};
        page.heading("Calibration")
                .paragraph(TextTable.format(
                        "On the scored windows, the expected calibration error is %.3f before temperature scaling and %.3f after it.",
                        before.error(), after.error()))
                .figures(List.of(new Figure(
                        "Reliability",
                        "probability of the predicted class",
                        "share that is right",
                        List.of(
                                new Figure.Series(
                                        "after", Figure.Style.LINE_AND_POINTS, after.confidence(), after.accuracy()),
                                new Figure.Series(
                                        "before", Figure.Style.LINE_AND_POINTS, before.confidence(), before.accuracy()),
                                new Figure.Series("ideal", Figure.Style.LINE, ends, ends)))));
    }
}
