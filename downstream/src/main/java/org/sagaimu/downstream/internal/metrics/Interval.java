package org.sagaimu.downstream.internal.metrics;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;

/** A 95% confidence interval of a score. */
public record Interval(double low, double high) {
    /** More units than this are pooled, which bounds the work and changes the interval little. */
    private static final int MAX_GROUPS = 40;

    private static final double Z = 1.959964;

    /**
     * The jackknife interval over the units that were held out, widened to Wilson's for a proportion. The first is empty
     * when all units happen to agree, and the second ignores that the windows of one unit are alike.
     *
     * @param units for each prediction, the user, recording or stretch that it belongs to
     * @param independent how many of the windows do not overlap
     */
    public static Interval of(Predictions predictions, ToDoubleFunction<Metrics> score, int[] units, int independent) {
        double value = score.applyAsDouble(predictions.metrics());
        return of(
                value,
                units,
                kept -> score.applyAsDouble(predictions
                        .at(IntStream.range(0, units.length)
                                .filter(i -> kept.test(units[i]))
                                .toArray())
                        .metrics()),
                independent);
    }

    /** The same for any score between 0 and 1, which {@code ofUnits} computes from some of the units alone. */
    public static Interval of(double value, int[] units, ToDoubleFunction<IntPredicate> ofUnits, int independent) {
        int[] distinct = Arrays.stream(units).distinct().sorted().toArray();
        int groups = Math.min(MAX_GROUPS, distinct.length);
        if (groups < 2) {
            return new Interval(0, 1);
        }
        double[] leftOut = IntStream.range(0, groups)
                .mapToDouble(
                        group -> ofUnits.applyAsDouble(unit -> Arrays.binarySearch(distinct, unit) % groups != group))
                .toArray();
        if (Arrays.stream(leftOut).anyMatch(Double::isNaN)) {
            return new Interval(0, 1);
        }
        double margin = new TDistribution(groups - 1.0).inverseCumulativeProbability(0.975)
                * Math.sqrt((groups - 1) * StatUtils.populationVariance(leftOut));
        double shrink = Z * Z / independent;
        double centre = (value + shrink / 2) / (1 + shrink);
        double wilson = Math.sqrt(shrink * value * (1 - value) + shrink * shrink / 4) / (1 + shrink);
        return new Interval(
                Math.max(0, Math.min(value - margin, centre - wilson)),
                Math.min(1, Math.max(value + margin, centre + wilson)));
    }
}
