package org.sagaimu;

import java.util.Map;
import java.util.Optional;
import org.sagaimu.api.internal.jobs.EvaluateJob;
import org.sagaimu.api.internal.jobs.RunMetrics;
import org.sagaimu.api.internal.report.Scorecard;
import org.sagaimu.downstream.internal.metrics.Interval;
import org.sagaimu.downstream.internal.metrics.Metrics;
import org.sagaimu.pipeline.internal.text.Json;

/** How well a model did on windows with known labels. If the labels were too few to score it, each score is NaN. */
public final class Scores {
    private final Optional<Metrics> metrics;
    private final Map<String, Interval> intervals;
    private final String explanation;
    private final Object json;

    Scores(EvaluateJob.Result result) {
        metrics = Optional.ofNullable(result.metrics());
        intervals = Map.of();
        explanation = ((result.metrics() == null ? "" : "The scores are on all labelled windows of the given data. ")
                        + result.evaluation())
                .strip();
        json = result;
    }

    Scores(RunMetrics run) {
        metrics = run.scores();
        intervals = run.intervals();
        explanation = run.evaluation();
        json = metrics.<Object>map(scores -> scores).orElse(Map.of());
    }

    /** The share of windows that were classified correctly. */
    public double accuracy() {
        return metrics.map(Metrics::accuracy).orElse(Double.NaN);
    }

    /** The mean of the classes' F1 scores. */
    public double macroF1() {
        return metrics.map(Metrics::macroF1).orElse(Double.NaN);
    }

    /** The mean of the classes' recalls. */
    public double balancedAccuracy() {
        return metrics.map(Metrics::balancedAccuracy).orElse(Double.NaN);
    }

    /** What was held out for these scores, and what they cannot show, in plain words. */
    public String explanation() {
        return explanation;
    }

    /** Everything that {@code saga evaluate --json} prints, with per-class figures and the confusion matrix. */
    public String json() {
        return Json.pretty(json);
    }

    /** A table of the scores, with their 95% intervals if they come from a cross-validation. */
    @Override
    public String toString() {
        return metrics.map(scores -> new Scorecard(scores, intervals).summary().text())
                .orElse(explanation);
    }
}
