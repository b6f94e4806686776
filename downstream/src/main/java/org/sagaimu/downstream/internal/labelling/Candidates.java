package org.sagaimu.downstream.internal.labelling;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.linalg.Matrices;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.data.internal.Split;
import org.sagaimu.downstream.internal.ridge.FeatureSpace;
import org.sagaimu.downstream.internal.ridge.GaussianKernel;
import org.sagaimu.pretrain.internal.feature.Smoothing;
import org.sagaimu.pretrain.internal.task.Corpus;

/** The windows that may be asked about, and how alike each two of them are. Their number is bounded, and so is the memory. */
final class Candidates {
    private static final int MAX = 3000;

    private static final GaussianKernel KERNEL = new GaussianKernel(0.5);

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
        vectors = Matrices.select(space.rows(), rows);
        units = Matrices.select(smoothed, rows);
        kernel = KERNEL.between(units, units);
    }

    /** How alike each of some windows is to each candidate, given their vectors in the space. */
    float[][] kernel(int[] others, float[][] otherVectors) {
        return KERNEL.between(
                IntStream.range(0, others.length)
                        .mapToObj(i -> {
                            int row = Arrays.binarySearch(space.corpus().windows(), others[i]);
                            return row >= 0 ? smoothed[row] : Vectors.unit(otherVectors[i]);
                        })
                        .toArray(float[][]::new),
                units);
    }
}
