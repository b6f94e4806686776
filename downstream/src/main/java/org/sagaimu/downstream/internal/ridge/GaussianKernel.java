package org.sagaimu.downstream.internal.ridge;

import java.util.Arrays;
import org.sagaimu.core.internal.linalg.Cholesky;
import org.sagaimu.core.internal.linalg.Matrices;

/**
 * A Gaussian kernel on unit vectors.
 *
 * @param bandwidth the kernel falls by a factor of e over this much cosine similarity
 */
public record GaussianKernel(double bandwidth) {
    /** The kernel of each of the {@code rows} with each of the {@code columns}. */
    public float[][] between(float[][] rows, float[][] columns) {
        return Matrices.inBlocks(rows, block -> ofCosines(Matrices.dots(block, columns)));
    }

    /**
     * Kernel ridge regression.
     *
     * @param targets {@code [anchor][output]}
     * @return {@code [query][output]}
     */
    public float[][] regress(float[][] anchors, float[][] targets, double penalty, float[][] queries) {
        float[][] dual = Matrices.floats(
                new Cholesky(ofCosines(Matrices.gram(anchors)), penalty).solveEach(Matrices.transposed(targets)));
        return Matrices.inBlocks(queries, block -> Matrices.dots(between(block, anchors), dual));
    }

    private double[][] ofCosines(double[][] cosines) {
        Arrays.stream(cosines).parallel().forEach(row -> Arrays.setAll(row, i -> Math.exp((row[i] - 1) / bandwidth)));
        return cosines;
    }
}
