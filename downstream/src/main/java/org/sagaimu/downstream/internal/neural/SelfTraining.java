package org.sagaimu.downstream.internal.neural;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.nn.internal.engine.Engine;

/**
 * Gives pseudo-labels to the unlabelled training windows (Lee 2013). Each window's features are averaged with the similar ones
 * near it in time, which takes out much of its noise, and kernel ridge regression carries the known labels to the rest.
 */
public final class SelfTraining {
    /** With more labels than this there is little to gain, and the regression is cubic in their number. */
    private static final int MAX_LABELS = 2000;

    private static final int MAX_WINDOWS = 30_000;

    /** How many training windows each side are averaged. */
    private static final int REACH = 12;

    /** A neighbour's weight falls by e for this much less cosine similarity, so a change of activity is not blurred. */
    private static final double LIKENESS = 0.3;

    private static final double PENALTY = 0.01;

    /** At least one example in this many has a true label. */
    private static final int PSEUDO_LABELS_PER_LABEL = 7;

    private SelfTraining() {}

    /** Why these labels cannot be extended, if they cannot. */
    public static Optional<String> skipReason(Labelled known, int[] training) {
        if (known.size() == training.length) {
            return Optional.of("every training window has a label");
        } else if (known.size() > MAX_LABELS) {
            return Optional.of("there are over " + MAX_LABELS + " labels");
        }
        return labelsLast(known, training)
                ? Optional.empty()
                : Optional.of("the recordings are too short, or the labels change too often");
    }

    /** The labelled windows, repeated where they would be drowned out, and then the others with their pseudo-labels. */
    public static Labelled extend(Labelled known, int[] training, SpectralFeatures features, Engine engine) {

        int[] pool = pool(known, training);
        float[][] vectors = smoothed(features.vectors(known.data(), pool, engine), known.data(), pool);
        float[][] anchors = Arrays.stream(known.windows())
                .mapToObj(window -> vectors[Arrays.binarySearch(pool, window)])
                .toArray(float[][]::new);
        RealMatrix dual = fit(anchors, known);
        int[] unknown = IntStream.range(0, pool.length)
                .filter(i -> Arrays.binarySearch(known.windows(), pool[i]) < 0)
                .toArray();
        int[] pseudoLabels = Arrays.stream(unknown)
                .parallel()
                .map(i -> dual.preMultiply(new ArrayRealVector(kernel(vectors[i], anchors), false))
                        .getMaxIndex())
                .toArray();
        int repeats = 1 + unknown.length / (PSEUDO_LABELS_PER_LABEL * known.size());
        return new Labelled(
                known.data(),
                IntStream.concat(
                                repeated(known.windows(), repeats),
                                Arrays.stream(unknown).map(i -> pool[i]))
                        .toArray(),
                IntStream.concat(repeated(known.labels(), repeats), Arrays.stream(pseudoLabels))
                        .toArray(),
                known.classes());
    }

    /**
     * Pseudo-labels beat the plain head only through their neighbours, so many windows must have some, and the labelled
     * windows that are neighbours must mostly agree. Short trials and quickly changing labels fail this.
     */
    static boolean labelsLast(Labelled known, int[] training) {
        Dataset data = known.data();
        long accompanied = IntStream.range(2, training.length)
                .filter(i -> data.unbroken(training[i - 2], training[i]))
                .count();
        int[] windows = known.windows();
        int[] pairs = IntStream.range(1, windows.length)
                .filter(i -> windows[i] - windows[i - 1] <= REACH && data.unbroken(windows[i - 1], windows[i]))
                .toArray();
        long changes = Arrays.stream(pairs)
                .filter(i -> known.labels()[i] != known.labels()[i - 1])
                .count();
        return 4 * accompanied >= training.length && 3 * changes <= pairs.length;
    }

    /** All of the training part or, of a large one, evenly spread runs of windows and those that hold a label. */
    private static int[] pool(Labelled known, int[] training) {
        int every = 1 + (training.length - 1) / MAX_WINDOWS;
        BitSet labelledRuns = new BitSet();
        Arrays.stream(known.windows())
                .forEach(window -> labelledRuns.set(Arrays.binarySearch(training, window) / REACH));
        return IntStream.range(0, training.length)
                .filter(i -> i / REACH % every == 0 || labelledRuns.get(i / REACH))
                .map(i -> training[i])
                .toArray();
    }

    private static float[][] smoothed(float[][] vectors, Dataset data, int[] windows) {
        Arrays.stream(vectors).forEach(SelfTraining::normalise);
        float[][] sums = new float[vectors.length][vectors[0].length];
        for (int i = 0; i < vectors.length; i++) {
            for (int other = Math.max(0, i - REACH); other <= Math.min(vectors.length - 1, i + REACH); other++) {
                if (data.unbroken(windows[i], windows[other])) {
                    float weight = (float) Math.exp((dot(vectors[i], vectors[other]) - 1) / LIKENESS);
                    for (int feature = 0; feature < sums[i].length; feature++) {
                        sums[i][feature] += weight * vectors[other][feature];
                    }
                }
            }
            normalise(sums[i]);
        }
        return sums;
    }

    /** {@code [label][class]}. */
    private static RealMatrix fit(float[][] anchors, Labelled known) {
        RealMatrix gram = MatrixUtils.createRealMatrix(
                Arrays.stream(anchors).map(anchor -> kernel(anchor, anchors)).toArray(double[][]::new));
        RealMatrix targets = MatrixUtils.createRealMatrix(anchors.length, known.classes());
        for (int i = 0; i < anchors.length; i++) {
            gram.addToEntry(i, i, PENALTY);
            targets.setEntry(i, known.labels()[i], 1);
        }
        return new CholeskyDecomposition(gram).getSolver().solve(targets);
    }

    /** A Gaussian kernel on unit vectors. */
    private static double[] kernel(float[] vector, float[][] anchors) {
        return Arrays.stream(anchors)
                .mapToDouble(anchor -> Math.exp(dot(vector, anchor) - 1))
                .toArray();
    }

    private static void normalise(float[] vector) {
        float scale = (float) (1 / Math.sqrt(dot(vector, vector) + 1e-12));
        for (int i = 0; i < vector.length; i++) {
            vector[i] *= scale;
        }
    }

    private static double dot(float[] a, float[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    private static IntStream repeated(int[] values, int times) {
        return IntStream.range(0, times * values.length).map(i -> values[i % values.length]);
    }
}
