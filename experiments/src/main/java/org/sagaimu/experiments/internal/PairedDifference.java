package org.sagaimu.experiments.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.ranking.NaturalRanking;

/**
 * The mean difference of paired scores, with Student's 95% interval. One pair has no interval, and its ends are NaN.
 *
 * @param ahead in how many pairs the first score is the higher
 */
public record PairedDifference(double mean, double low, double high, int ahead, int pairs) {
    /** Pairs the scores by their position. */
    public static PairedDifference of(double[] first, double[] second) {
        double[] differences = IntStream.range(0, first.length)
                .mapToDouble(i -> first[i] - second[i])
                .toArray();
        int pairs = differences.length;
        double mean = StatUtils.mean(differences);
        double half = pairs < 2
                ? Double.NaN
                : new TDistribution(pairs - 1).inverseCumulativeProbability(0.975)
                        * Math.sqrt(StatUtils.variance(differences) / pairs);
        int ahead = (int)
                Arrays.stream(differences).filter(difference -> difference > 0).count();
        return new PairedDifference(mean, mean - half, mean + half, ahead, pairs);
    }

    /** Each method's mean rank over the cases of {@code scores[method][case]} (Demsar 2006). The best is 1, and ties share. */
    static double[] meanRanks(double[][] scores) {
        double[] means = new double[scores.length];
        IntStream.range(0, scores[0].length).forEach(one -> {
            double[] ranks = new NaturalRanking()
                    .rank(Arrays.stream(scores).mapToDouble(own -> -own[one]).toArray());
            Arrays.setAll(means, method -> means[method] + ranks[method] / scores[0].length);
        });
        return means;
    }
}
