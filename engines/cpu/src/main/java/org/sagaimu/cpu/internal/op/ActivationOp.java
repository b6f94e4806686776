package org.sagaimu.cpu.internal.op;

import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;

/** A function of each value alone. The forward pass also writes its slope, which is all that the backward pass needs. */
final class ActivationOp implements Op {
    interface Activation {
        void apply(Matrix x, Matrix y, Matrix slope);
    }

    private final Kernels kernels;
    private final Activation activation;
    private final Value x;
    private final Value y;
    private final Matrix slope;

    ActivationOp(Activation activation, Value x, Value y, Workspace space) {
        this.activation = activation;
        this.x = x;
        this.y = y;
        kernels = space.kernels();
        slope = space.kept(0, x.features(), x.steps());
    }

    @Override
    public void forward() {
        activation.apply(x.data(), y.data(), slope);
    }

    @Override
    public void backward() {
        kernels.addTimes(slope, y.gradient(), x.gradient());
    }
}
