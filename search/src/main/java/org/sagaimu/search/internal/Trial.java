package org.sagaimu.search.internal;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One finished trial, as a line of the journal. It has a score or an error.
 *
 * @param trial its number, from 1
 * @param expectedImprovement what it was proposed for, in units of the score; none for the space-filling start
 * @param replicates of the score, as in {@link Score}
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Trial(
        int trial,
        Map<String, JsonNode> settings,
        @Nullable Double score,
        @Nullable String error,
        @Nullable Double expectedImprovement,
        double seconds,
        List<Double> position,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Double> replicates) {
    /** A journal's line has no replicates where the score was measured once. */
    public Trial {
        replicates = List.copyOf(Objects.requireNonNullElse(replicates, List.of()));
    }

    /** Runs a trial and times it. A failure of its settings is recorded. */
    static Trial run(int number, Sampler.Proposal proposal, Space space, Study.Evaluator evaluator) {
        Map<String, JsonNode> settings = space.values(proposal.position());
        long started = System.nanoTime();
        Score score = null;
        String error = null;
        try {
            score = evaluator.score(number, settings);
        } catch (Study.TrialFailure failure) {
            error = String.valueOf(failure.getMessage());
        }
        return new Trial(
                number,
                settings,
                score == null ? null : score.value(),
                error,
                proposal.expectedImprovement(),
                Math.round((System.nanoTime() - started) / 1e6) / 1e3,
                Arrays.stream(proposal.position()).boxed().toList(),
                score == null ? List.of() : score.replicates());
    }

    /** Those that have a score, the best first. */
    static List<Trial> byScore(List<Trial> trials) {
        return trials.stream()
                .filter(trial -> trial.score != null)
                .sorted(Comparator.comparingDouble((Trial trial) -> Objects.requireNonNull(trial.score))
                        .reversed())
                .toList();
    }

    /** The first trial is the centre of the space. */
    public boolean hasDefaults() {
        return trial == 1;
    }

    /** Its score with the replicates. Empty if it failed. */
    Optional<Score> result() {
        return Optional.ofNullable(score).map(value -> new Score(value, replicates));
    }

    double[] coordinates() {
        return position.stream().mapToDouble(Double::doubleValue).toArray();
    }
}
