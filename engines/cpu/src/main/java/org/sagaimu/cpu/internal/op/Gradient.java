package org.sagaimu.cpu.internal.op;

import java.util.Arrays;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.cpu.internal.kernel.Operand;

/**
 * One thread's running sum of a parameter's gradient, laid out as {@link Weight#transposed}. Adding one outer product
 * would read and write the whole sum for a single multiply-add each, so those wait and are added several at a time.
 */
public final class Gradient {
    private static final int MOST_WAITING = 8;

    private final Kernels kernels;
    private final Matrix sum;
    private final Matrix lefts;
    private final Operand leftsByFeature;
    /** By the number that are waiting. */
    private final Matrix[] rights = new Matrix[MOST_WAITING + 1];

    private int waiting;

    Gradient(Weight weight, Kernels kernels) {
        this.kernels = kernels;
        sum = weight.allocateGradient(kernels);
        lefts = kernels.allocate(MOST_WAITING, sum.rows());
        leftsByFeature = Operand.of(lefts).transposed();
        Matrix all = kernels.allocate(MOST_WAITING, sum.columns());
        Arrays.setAll(rights, count -> all.sliceRows(0, count));
    }

    /** {@code sum[i][j] += left[i] * right[j]}, for two single rows. */
    void addOuterProduct(Matrix left, Matrix right) {
        if (waiting == MOST_WAITING) {
            addWaiting();
        }
        left.copyTo(lefts.data(), lefts.row(waiting));
        right.copyTo(rights[0].data(), rights[0].row(waiting));
        waiting++;
    }

    /** The sum so far, to read or to add to. */
    public Matrix sum() {
        if (waiting > 0) {
            addWaiting();
        }
        return sum;
    }

    private void addWaiting() {
        kernels.addProduct(leftsByFeature, rights[waiting], sum);
        waiting = 0;
    }
}
