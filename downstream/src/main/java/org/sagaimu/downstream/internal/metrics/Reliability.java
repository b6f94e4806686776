package org.sagaimu.downstream.internal.metrics;

import java.util.List;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.linalg.Vectors;

/**
 * How well the probability of the predicted class says how often that class is right (Guo et al. 2017).
 *
 * @param confidence the mean probability in each of ten equal bins that has a prediction
 * @param accuracy the share of those that are right
 * @param error the expected calibration error: the mean gap between the two, weighted by the bins' sizes
 */
public record Reliability(double[] confidence, double[] accuracy, double error) {
    private static final int BINS = 10;

    /** Bins some predictions. */
    public static Reliability of(Predictions predictions) {
        float[][] probabilities = predictions.probabilities();
        IntToDoubleFunction top = i -> probabilities[i][Vectors.argmax(probabilities[i])];
        List<List<Integer>> bins = List.copyOf(IntStream.range(0, probabilities.length)
                .boxed()
                .collect(Collectors.groupingBy(
                        i -> Math.min(BINS - 1, (int) (BINS * top.applyAsDouble(i))),
                        TreeMap::new,
                        Collectors.toList()))
                .values());
        double[] confidence = bins.stream()
                .mapToDouble(bin ->
                        bin.stream().mapToDouble(top::applyAsDouble).average().orElseThrow())
                .toArray();
        double[] accuracy = bins.stream()
                .mapToDouble(bin -> (double) bin.stream()
                                .filter(i -> Vectors.argmax(probabilities[i])
                                        == predictions.labels()[i])
                                .count()
                        / bin.size())
                .toArray();
        return new Reliability(
                confidence,
                accuracy,
                IntStream.range(0, bins.size())
                                .mapToDouble(bin -> Math.abs(confidence[bin] - accuracy[bin])
                                        * bins.get(bin).size())
                                .sum()
                        / probabilities.length);
    }
}
