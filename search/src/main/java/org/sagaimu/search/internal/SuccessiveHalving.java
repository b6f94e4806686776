package org.sagaimu.search.internal;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sagaimu.core.internal.Parallel;

/**
 * Trains the best trials of a study for longer, in rungs (Jamieson and Talwalkar 2016). The first trial has the
 * default settings. It reaches every rung, so that a {@link Verdict} can compare the others with it.
 *
 * @param parallel how many trials to run at once
 */
public record SuccessiveHalving(Space space, int parallel) {
    /** The share of the full training that a trial has had at each rung. A study's trials are the first rung. */
    public static final List<Double> RUNGS = List.of(0.15, 0.4, 1.0);

    /** One in so many of the challengers goes on to the next rung. */
    private static final int REDUCTION = 4;

    /** Runs the next rung, except for the trials that its journal has. Both lists are ranked, the best first. */
    public List<Trial> promote(
            List<Trial> ranked, Journal journal, Study.Evaluator evaluator, Consumer<Trial> onFinished) {
        List<Trial> challengers =
                ranked.stream().filter(trial -> !trial.hasDefaults()).toList();
        Map<Integer, Trial> promoted = new TreeMap<>();
        Stream.concat(
                        ranked.stream().filter(Trial::hasDefaults),
                        challengers.stream().limit(survivors(challengers.size())))
                .forEach(trial -> promoted.put(trial.trial(), trial));
        List<Integer> missing = promoted.keySet().stream()
                .filter(number -> !journal.has(number))
                .toList();
        Parallel.forEach(missing, parallel, number -> {
            double[] position = Objects.requireNonNull(promoted.get(number)).coordinates();
            Trial trial = Trial.run(number, new Sampler.Proposal(position, null), space, evaluator);
            journal.append(trial);
            onFinished.accept(trial);
        });
        return Trial.byScore(journal.trials().stream()
                .filter(trial -> promoted.containsKey(trial.trial()))
                .toList());
    }

    /** What so many trials cost over all rungs, in full trainings. */
    public static double cost(int trials) {
        double cost = 0;
        double trained = 0;
        int challengers = trials - 1;
        for (double share : RUNGS) {
            cost += (challengers + 1) * (share - trained);
            trained = share;
            challengers = survivors(challengers);
        }
        return cost;
    }

    private static int survivors(int challengers) {
        return (challengers + REDUCTION - 1) / REDUCTION;
    }
}
