package org.sagaimu.cpu.internal.op;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;

/**
 * A running sum of a parameter's gradient, laid out as {@link Weight#transposed}.
 *
 * <p>A layer on one step adds an outer product, which would read and write the whole sum for a single multiply-add each.
 * So its two factors wait, and are multiplied several at a time.
 */
public final class Gradient {
    private static final int MAX_WAITING = 8;

    private final Weight weight;
    private final Matrix lefts;
    /** By the number that are waiting. */
    private final Matrix[] rights = new Matrix[MAX_WAITING + 1];

    private int waiting;
    private @Nullable Matrix sum;

    public Gradient(Weight weight, Kernels kernels) {
        this.weight = weight;
        lefts = kernels.allocate(MAX_WAITING, weight.transposed().rows());
        Matrix all = kernels.allocate(MAX_WAITING, weight.transposed().columns());
        Arrays.setAll(rights, count -> all.sliceRows(0, count));
    }

    /** {@code sum[i][j] += left[i] * right[j]}, for two single rows. */
    void addOuterProduct(Matrix left, Matrix right, Kernels kernels) {
        if (waiting == MAX_WAITING) {
            sum(kernels);
        }
        left.copyTo(lefts.data(), lefts.row(waiting));
        right.copyTo(rights[0].data(), rights[0].row(waiting));
        waiting++;
    }

    /** The sum so far, to read or to add to. It is always the same matrix. */
    Matrix sum(Kernels kernels) {
        if (sum == null) {
            sum = weight.allocateGradient(kernels);
        }
        if (waiting > 0) {
            kernels.addProduct(lefts, rights[waiting], sum);
            waiting = 0;
        }
        return sum;
    }

    /** Replaces {@code target} by the sum, and starts this one from zero. */
    public void moveTo(Matrix target, Kernels kernels) {
        Matrix own = sum(kernels);
        own.copyAllTo(target);
        own.clear();
    }
}
