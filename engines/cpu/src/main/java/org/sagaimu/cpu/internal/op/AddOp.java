package org.sagaimu.cpu.internal.op;

import org.sagaimu.cpu.internal.kernel.Kernels;

/** {@code y = a + b}. */
record AddOp(Value a, Value b, Value y, Kernels kernels) implements Op {
    @Override
    public void forward() {
        kernels.add(a.data(), b.data(), y.data());
    }

    @Override
    public void backward() {
        kernels.add(a.gradient(), y.gradient(), a.gradient());
        kernels.add(b.gradient(), y.gradient(), b.gradient());
    }
}
