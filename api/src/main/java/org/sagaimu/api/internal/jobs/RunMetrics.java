package org.sagaimu.api.internal.jobs;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sagaimu.downstream.internal.hierarchy.NetworkSize;
import org.sagaimu.downstream.internal.metrics.Metrics;
import org.sagaimu.downstream.internal.metrics.Ranking;

/** The content of {@code metrics.json}. Only the part that was scored is present. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record RunMetrics(
        int labelledWindows,
        int validationLabels,
        @Nullable Metrics test,
        @Nullable Metrics validation,
        @Nullable Metrics untrainedControl,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Ranking.Score> zeroShot,
        List<NetworkSize> levels,
        List<String> warnings) {
    public Metrics scores() {
        return test != null ? test : Objects.requireNonNull(validation);
    }
}
