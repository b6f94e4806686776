package org.sagaimu.api.internal.jobs;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.downstream.internal.hierarchy.NetworkSize;
import org.sagaimu.downstream.internal.metrics.Interval;
import org.sagaimu.downstream.internal.metrics.Metrics;
import org.sagaimu.downstream.internal.metrics.Ranking;

/**
 * The content of {@code metrics.json}. It has the scores of the test part, of the validation part or of a
 * cross-validation, or none if the labels were too few.
 *
 * @param evaluation what was held out, in plain words
 * @param intervals the 95% intervals of the scores
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record RunMetrics(
        int labelledWindows,
        int validationLabels,
        String evaluation,
        @Nullable Metrics test,
        @Nullable Metrics validation,
        @Nullable Metrics crossValidation,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, Interval> intervals,
        @Nullable CalibrationScores calibration,
        @Nullable Metrics untrainedControl,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Ranking.Score> zeroShot,
        List<NetworkSize> levels,
        List<String> warnings) {
    /** The temperature, and the expected calibration error of the scored windows before and after it was applied. */
    public record CalibrationScores(double temperature, double errorBefore, double errorAfter) {}

    /** The scores, whichever way they were made. */
    public Optional<Metrics> scores() {
        return Stream.of(test, validation, crossValidation)
                .filter(Objects::nonNull)
                .findFirst();
    }
}
