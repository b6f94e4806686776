package org.sagaimu;

import org.sagaimu.api.internal.Json;
import org.sagaimu.api.internal.report.Scorecard;
import org.sagaimu.downstream.internal.metrics.Metrics;

/** How well a model did on windows with known labels. */
public final class Scores {
    private final Metrics metrics;

    Scores(Metrics metrics) {
        this.metrics = metrics;
    }

    /** The share of windows that were classified correctly. */
    public double accuracy() {
        return metrics.accuracy();
    }

    /** The mean of the classes' F1 scores. */
    public double macroF1() {
        return metrics.macroF1();
    }

    /** The mean of the classes' recalls. */
    public double balancedAccuracy() {
        return metrics.balancedAccuracy();
    }

    /** Everything that {@code saga evaluate --json} prints, with per-class figures and the confusion matrix. */
    public String json() {
        return Json.pretty(metrics);
    }

    @Override
    public String toString() {
        return new Scorecard(metrics).summary().text();
    }
}
