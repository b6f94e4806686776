package org.sagaimu.cpu.internal.op;

import org.sagaimu.cpu.internal.kernel.Kernels;

/** The rectifier. Its backward pass reads the slope from the output, which the next layer usually keeps anyway. */
record ReluOp(float leak, Value x, Value y, Kernels kernels) implements Op {
    @Override
    public void forward() {
        kernels.relu(x.data(), leak, y.data());
    }

    @Override
    public void backward() {
        kernels.reluBackward(y.data(), leak, y.gradient(), x.gradient());
    }
}
