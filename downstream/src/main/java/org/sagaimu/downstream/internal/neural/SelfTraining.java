package org.sagaimu.downstream.internal.neural;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.linalg.Matrices;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.ridge.GaussianKernel;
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
        float[][] targets = Arrays.stream(known.labels())
                .mapToObj(label -> Vectors.oneHot(label, known.classes()))
                .toArray(float[][]::new);
        int[] unknown = IntStream.range(0, pool.length)
                .filter(i -> Arrays.binarySearch(known.windows(), pool[i]) < 0)
                .toArray();
        int[] pseudoLabels = Arrays.stream(
                        new GaussianKernel(1).regress(anchors, targets, PENALTY, Matrices.select(vectors, unknown)))
                .mapToInt(Vectors::argmax)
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

    private static float[][] smoothed(float[][] rows, Dataset data, int[] windows) {
        float[][] vectors = Arrays.stream(rows).map(Vectors::unit).toArray(float[][]::new);
        float[][] sums = new float[vectors.length][vectors[0].length];
        for (int i = 0; i < vectors.length; i++) {
            for (int other = Math.max(0, i - REACH); other <= Math.min(vectors.length - 1, i + REACH); other++) {
                if (data.unbroken(windows[i], windows[other])) {
                    float weight = (float) Math.exp((Vectors.dot(vectors[i], vectors[other]) - 1) / LIKENESS);
                    Vectors.addScaled(weight, vectors[other], sums[i]);
                }
            }
            sums[i] = Vectors.unit(sums[i]);
        }
        return sums;
    }

    private static IntStream repeated(int[] values, int times) {
        return IntStream.range(0, times * values.length).map(i -> values[i % values.length]);
    }
}
