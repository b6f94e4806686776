package org.sagaimu.cpu.internal.op;

import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;

/** {@code y = asinh(gain * x)}. */
record AsinhOp(float gain, Matrix x, Matrix y, Kernels kernels) implements ForwardOp {
    @Override
    public void forward() {
        kernels.asinh(x, gain, y);
    }
}
