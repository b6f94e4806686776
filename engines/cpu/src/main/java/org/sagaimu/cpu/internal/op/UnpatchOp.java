package org.sagaimu.cpu.internal.op;

import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;

/** {@code y[feature][time * size + i] = x[feature * size + i][time]}. */
record UnpatchOp(int size, Value x, Value y, Kernels kernels) implements Op {
    @Override
    public void forward() {
        Matrix from = x.data();
        for (int row = 0; row < x.features(); row++) {
            Matrix.copyRun(from.data(), from.row(row), 1, y.data().data(), start(y.data(), row), size, x.steps());
        }
    }

    @Override
    public void backward() {
        Matrix to = x.gradient();
        for (int row = 0; row < x.features(); row++) {
            kernels.addRun(y.gradient().data(), start(y.gradient(), row), size, to.data(), to.row(row), 1, x.steps());
        }
    }

    /** Where a row of {@code x} starts in a matrix of {@code y}. */
    private int start(Matrix matrix, int row) {
        return matrix.row(row / size) + row % size;
    }
}
