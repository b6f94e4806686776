package org.sagaimu.cpu.internal.op;

import org.sagaimu.cpu.internal.kernel.Matrix;

/** {@code y = x}, with a backward pass that adds nothing to the gradient of {@code x}. */
record StopGradientOp(Matrix x, Matrix y) implements Op {
    @Override
    public void forward() {
        x.copyBlock(0, 0, y, 0, 0, x.rows(), x.columns());
    }

    @Override
    public void backward() {}
}
