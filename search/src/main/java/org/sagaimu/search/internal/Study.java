package org.sagaimu.search.internal;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.Parallel;

/**
 * Runs trials in rounds of {@code parallel}. A round is proposed from the earlier rounds alone, so a study that is
 * killed, or later given a larger budget, makes the same trials as one that ran straight through.
 */
public record Study(Sampler sampler, int parallel) {
    /** How many proposals in a row must promise less than the tolerance. */
    private static final int PATIENCE = 3;

    /**
     * When to stop. Time and convergence are checked between rounds.
     *
     * @param seconds of the whole study, over all the processes that have worked on it
     * @param tolerance the least expected improvement that is worth a trial
     */
    public record Limits(int trials, double seconds, double tolerance) {}

    public enum Stop {
        BUDGET,
        TIME,
        CONVERGED
    }

    /** What is maximised. Several threads may call it at once. */
    public interface Evaluator {
        /** Any exception other than {@link TrialFailure} ends the study, and the trial runs again on resuming. */
        Score score(int trial, Map<String, JsonNode> settings);
    }

    /** The settings themselves do not work. That is recorded, and the study goes on. */
    public static final class TrialFailure extends RuntimeException {
        private static final long serialVersionUID = 1L;

        public TrialFailure(RuntimeException cause) {
            super(cause.getMessage(), cause);
        }
    }

    public Stop run(Journal journal, Limits limits, Evaluator evaluator, Consumer<Trial> onFinished) {
        for (int done = 0; done < limits.trials; done += parallel) {
            List<Trial> earlier = journal.trials().subList(0, done);
            List<Integer> missing = IntStream.rangeClosed(done + 1, Math.min(limits.trials, done + parallel))
                    .filter(trial -> !journal.has(trial))
                    .boxed()
                    .toList();
            if (missing.isEmpty()) {
                continue;
            } else if (earlier.stream().mapToDouble(Trial::seconds).sum() / parallel > limits.seconds) {
                return Stop.TIME;
            } else if (converged(earlier, limits.tolerance)) {
                return Stop.CONVERGED;
            }
            List<Sampler.Proposal> proposals = sampler.propose(earlier, parallel);
            Parallel.forEach(missing, parallel, number -> {
                Trial trial = Trial.run(number, proposals.get(number - earlier.size() - 1), sampler.space(), evaluator);
                journal.append(trial);
                onFinished.accept(trial);
            });
        }
        return Stop.BUDGET;
    }

    private static boolean converged(List<Trial> trials, double tolerance) {
        return trials.size() >= PATIENCE
                && trials.subList(trials.size() - PATIENCE, trials.size()).stream()
                        .allMatch(trial ->
                                trial.expectedImprovement() != null && trial.expectedImprovement() < tolerance);
    }
}
