package org.sagaimu.search.internal;

import java.io.Serializable;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * A trial's score, with what is known of its noise.
 *
 * @param replicates the jackknife replicates of the score, or none. All trials of a search leave out the same data for
 *     each replicate, so the noise that they share cancels in a difference.
 */
public record Score(double value, List<Double> replicates) implements Serializable {
    /** Copies the replicates. */
    public Score {
        replicates = List.copyOf(replicates);
    }

    /** A score that was measured once. */
    public static Score of(double value) {
        return new Score(value, List.of());
    }

    /** The mean of at least one score, replicate by replicate. */
    static Score mean(List<Score> scores) {
        ToDoubleFunction<ToDoubleFunction<Score>> mean =
                part -> scores.stream().mapToDouble(part).average().orElseThrow();
        return new Score(
                mean.applyAsDouble(Score::value),
                IntStream.range(0, scores.stream().mapToInt(Score::size).min().orElseThrow())
                        .mapToObj(i -> mean.applyAsDouble(score -> score.replicates.get(i)))
                        .toList());
    }

    /** The paired difference from another score. */
    public Score minus(Score other) {
        return new Score(
                value - other.value,
                IntStream.range(0, Math.min(size(), other.size()))
                        .mapToObj(i -> replicates.get(i) - other.replicates.get(i))
                        .toList());
    }

    /** The jackknife's standard error; zero without replicates. */
    public double standardError() {
        double[] values = replicates.stream().mapToDouble(Double::doubleValue).toArray();
        return values.length < 2 ? 0 : Math.sqrt((values.length - 1) * StatUtils.populationVariance(values));
    }

    private int size() {
        return replicates.size();
    }
}
