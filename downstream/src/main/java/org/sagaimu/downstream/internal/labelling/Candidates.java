package org.sagaimu.downstream.internal.labelling;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sagaimu.data.internal.Split;
import org.sagaimu.downstream.internal.ridge.FeatureSpace;
import org.sagaimu.pretrain.internal.feature.Matrices;
import org.sagaimu.pretrain.internal.feature.Smoothing;
import org.sagaimu.pretrain.internal.task.Corpus;

/** The windows that may be asked about, and how alike each two of them are. Their number is bounded, and so is the memory. */
final class Candidates {
    private static final int MAX = 3000;

    /** The kernel falls by a factor of e over this much cosine similarity. */
    private static final double BANDWIDTH = 0.5;

    /** Ascending. */
    final int[] windows;

    /** For the head, {@code [candidate][feature]}. */
    final float[][] vectors;

    /** {@code [candidate][candidate]}, from 0 to 1. */
    final float[][] kernel;

    private final FeatureSpace space;

    /** For each window of the space, its direction without the noise of one window and the style of one wearer. */
    private final float[][] smoothed;

    private final float[][] units;

    Candidates(FeatureSpace space) {
        this.space = space;
        Corpus corpus = space.corpus();
        smoothed = Smoothing.centred(space.smoothed(Smoothing.BANDWIDTH), corpus.groups());
        int[] rows = Split.evenSample(IntStream.range(0, smoothed.length).toArray(), MAX);
        windows = Arrays.stream(rows).map(row -> corpus.windows()[row]).toArray();
        vectors = Arrays.stream(rows).mapToObj(row -> space.rows()[row]).toArray(float[][]::new);
        units = Arrays.stream(rows).mapToObj(row -> smoothed[row]).toArray(float[][]::new);
        kernel = kernel(units);
    }

    /** How alike each of some windows is to each candidate, given their vectors in the space. */
    float[][] kernel(int[] others, float[][] otherVectors) {
        return kernel(IntStream.range(0, others.length)
                .mapToObj(i -> {
                    int row = Arrays.binarySearch(space.corpus().windows(), others[i]);
                    return row >= 0 ? smoothed[row] : Matrices.unit(otherVectors[i]);
                })
                .toArray(float[][]::new));
    }

    private float[][] kernel(float[][] directions) {
        return Matrices.rows(Matrices.gaussian(Matrices.of(directions).mt(Matrices.of(units)), BANDWIDTH));
    }
}
