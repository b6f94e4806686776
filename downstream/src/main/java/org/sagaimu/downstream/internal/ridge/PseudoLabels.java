package org.sagaimu.downstream.internal.ridge;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.linalg.Matrices;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.pretrain.internal.feature.Smoothing;

/**
 * Carries a few labels to the unlabelled training windows (Lee 2013). The features are {@linkplain Smoothing smoothed
 * and centred}, and kernel ridge regression gives each window a probability for each class. A window counts as much as
 * it resembles a label of its class, so motion that is like none of them teaches little or nothing.
 */
public final class PseudoLabels {

    private static final double PENALTY = 0.01;
    private static final double INVERSE_TEMPERATURE = 15;

    /** A class's pseudo-labels weigh as its share of them to this power, which keeps a rare class from being drowned out. */
    private static final double SHARE_EXPONENT = 0.75;

    /** Two rounds move the classes toward equal size (Asano et al. 2020) without forcing it. */
    private static final int BALANCING_ROUNDS = 2;

    /** A window whose cosine similarity to its class's labels is below this gets no pseudo-label. */
    private static final double MIN_SIMILARITY = 0.1;

    /**
     * The pseudo-label of one window.
     *
     * @param row its position among the rows that were given
     * @param weight its share of the total weight
     */
    public record Label(int row, float[] probabilities, double weight) {
        /** The likeliest class. */
        public int label() {
            return Vectors.argmax(probabilities);
        }
    }

    private PseudoLabels() {}

    /**
     * Labels the rows that have no label.
     *
     * @param rows whitened and {@linkplain Smoothing#overTime smoothed}, {@code [window][feature]}
     * @param wearers equal for the rows of one wearer
     * @param known the positions of the labelled rows, ascending
     * @param labels their classes
     * @param equalShares whether the classes are known to be about equally frequent
     */
    public static List<Label> of(
            float[][] rows, int[] wearers, int[] known, int[] labels, int classes, boolean equalShares) {
        float[][] units =
                Smoothing.centred(rows, wearerDecides(wearers, known, labels) ? new int[rows.length] : wearers);
        float[][] anchors = Matrices.select(units, known);
        float[][] targets = Arrays.stream(labels)
                .mapToObj(label -> Vectors.oneHot(label, classes))
                .toArray(float[][]::new);
        float[][] probabilities = balanced(
                new GaussianKernel(1).regress(anchors, targets, PENALTY, units),
                labels,
                equalShares ? BALANCING_ROUNDS : 0);
        float[][][] byClass = IntStream.range(0, classes)
                .mapToObj(label -> Matrices.select(
                        anchors,
                        IntStream.range(0, known.length)
                                .filter(i -> labels[i] == label)
                                .toArray()))
                .toArray(float[][][]::new);
        List<Label> found = IntStream.range(0, rows.length)
                .parallel()
                .filter(row -> Arrays.binarySearch(known, row) < 0)
                .mapToObj(row -> new Label(
                        row,
                        probabilities[row],
                        Arrays.stream(byClass[Vectors.argmax(probabilities[row])])
                                .mapToDouble(anchor -> Vectors.dot(anchor, units[row]))
                                .max()
                                .orElse(-1)))
                .filter(label -> label.weight >= MIN_SIMILARITY)
                .toList();
        return weighted(found, classes, equalShares);
    }

    /** Whether each wearer seems to have a single class, which subtracting the wearer's mean would erase. */
    private static boolean wearerDecides(int[] wearers, int[] known, int[] labels) {
        int pairs = 0;
        int agreeing = 0;
        for (int i = 0; i < known.length; i++) {
            for (int j = 0; j < i; j++) {
                if (wearers[known[i]] == wearers[known[j]]) {
                    pairs++;
                    agreeing += labels[i] == labels[j] ? 1 : 0;
                }
            }
        }
        return pairs >= 3 && agreeing >= 0.9 * pairs;
    }

    /** Turns scores into probabilities in place. A class without a label gets none. */
    private static float[][] balanced(float[][] scores, int[] labels, int rounds) {
        float[] factors = new float[scores[0].length];
        Arrays.stream(labels).forEach(label -> factors[label] = 1);
        for (float[] row : scores) {
            float largest = row[Vectors.argmax(row)];
            for (int c = 0; c < row.length; c++) {
                row[c] = (float) Math.exp(INVERSE_TEMPERATURE * (row[c] - largest));
            }
        }
        for (int round = 0; round <= rounds; round++) {
            float[] sizes = new float[factors.length];
            for (float[] row : scores) {
                float sum = Vectors.dot(row, factors) + Float.MIN_NORMAL;
                for (int c = 0; c < row.length; c++) {
                    row[c] *= factors[c] / sum;
                    sizes[c] += row[c];
                }
            }
            for (int c = 0; c < factors.length; c++) {
                factors[c] = sizes[c] > 0 ? 1 / sizes[c] : 0;
            }
        }
        return scores;
    }

    /** The same pseudo-labels with weights that sum to one. */
    static List<Label> weighted(List<Label> found, int classes, boolean equalShares) {
        double[] mass = new double[classes];
        found.forEach(one -> mass[one.label()] += one.weight);
        double[] parts = Arrays.stream(mass)
                .map(sum -> sum > 0 ? Math.pow(sum, equalShares ? 0 : SHARE_EXPONENT) : 0)
                .toArray();
        double total = Arrays.stream(parts).sum();
        return found.stream()
                .map(one -> new Label(
                        one.row, one.probabilities, one.weight / mass[one.label()] * parts[one.label()] / total))
                .toList();
    }
}
