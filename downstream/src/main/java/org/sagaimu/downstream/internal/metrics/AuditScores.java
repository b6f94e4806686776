package org.sagaimu.downstream.internal.metrics;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BetaDistribution;

/**
 * What moments that were drawn at random say about all of the recorded time.
 *
 * <p>A class's share comes from prediction-powered inference (Angelopoulos et al. 2023): the share that the model predicts
 * over all of the time, corrected by its errors on the moments. The prediction gets the weight that gives the least
 * variance. For a prediction of yes or no, that amounts to estimating the time where the model says yes apart from the rest.
 *
 * @param crossFitted how many of the moments the model had learned from, which another fit predicted in its place
 * @param accuracy the share of the time that has the right class
 * @param shares of the time, by class
 */
public record AuditScores(int moments, int crossFitted, Estimate accuracy, Map<String, Estimate> shares) {
    private static final double TAIL = 0.025;

    /** A value with its 95% confidence interval. */
    public record Estimate(double estimate, double low, double high) {}

    /**
     * Scores at least one moment.
     *
     * @param truth the class of each moment
     * @param predicted likewise, and below zero where there is no prediction
     * @param predictedShares for each class, the share of all recorded time that is predicted to have it
     */
    public static AuditScores of(
            List<String> classes, int[] truth, int[] predicted, double[] predictedShares, int crossFitted) {
        int right = (int) IntStream.range(0, truth.length)
                .filter(i -> truth[i] == predicted[i])
                .count();
        // Clopper and Pearson's interval, which also holds for an accuracy near one.
        Estimate accuracy = proportion(right, truth.length, 0);
        List<Estimate> raw = IntStream.range(0, classes.size())
                .mapToObj(label -> share(label, truth, predicted, predictedShares[label], accuracy.estimate))
                .toList();
        double total = raw.stream().mapToDouble(Estimate::estimate).sum();
        Map<String, Estimate> shares = new LinkedHashMap<>();
        for (int label = 0; label < classes.size(); label++) {
            Estimate own = raw.get(label);
            double share = own.estimate / total;
            shares.put(classes.get(label), new Estimate(share, Math.min(own.low, share), Math.max(own.high, share)));
        }
        return new AuditScores(truth.length, crossFitted, accuracy, Collections.unmodifiableMap(shares));
    }

    /**
     * The normal interval would have no width where no error was seen. So each of the two parts of the time gets
     * Jeffreys's interval, and their margins are added in squares.
     */
    private static Estimate share(int label, int[] truth, int[] predicted, double weight, double accuracy) {
        int[] moments = new int[2];
        int[] hits = new int[2];
        for (int i = 0; i < truth.length; i++) {
            int part = predicted[i] == label ? 1 : 0;
            moments[part]++;
            hits[part] += truth[i] == label ? 1 : 0;
        }
        Estimate yes = moments[1] == 0 ? new Estimate(accuracy, 0, 1) : proportion(hits[1], moments[1], 0.5);
        Estimate no = moments[0] == 0 ? new Estimate(1 - accuracy, 0, 1) : proportion(hits[0], moments[0], 0.5);
        double share = weight * yes.estimate + (1 - weight) * no.estimate;
        double below = Math.hypot(weight * (yes.estimate - yes.low), (1 - weight) * (no.estimate - no.low));
        double above = Math.hypot(weight * (yes.high - yes.estimate), (1 - weight) * (no.high - no.estimate));
        return new Estimate(share, Math.max(0, share - below), Math.min(1, share + above));
    }

    /** With a prior of 0.5 this is Jeffreys's interval, and with 0 Clopper and Pearson's. */
    private static Estimate proportion(int hits, int trials, double prior) {
        int misses = trials - hits;
        return new Estimate(
                (double) hits / trials,
                hits == 0
                        ? 0
                        : new BetaDistribution(hits + prior, misses + 1 - prior).inverseCumulativeProbability(TAIL),
                misses == 0
                        ? 1
                        : new BetaDistribution(hits + 1 - prior, misses + prior)
                                .inverseCumulativeProbability(1 - TAIL));
    }
}
