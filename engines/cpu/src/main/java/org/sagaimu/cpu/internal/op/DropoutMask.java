package org.sagaimu.cpu.internal.op;

import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Layer;

/** Dropout as an activation whose slope is the example's mask. {@code factors} has room for one. */
record DropoutMask(Layer.Dropout layer, int position, float[] factors, Workspace space)
        implements ActivationOp.Activation {
    @Override
    public void apply(Matrix x, Matrix y, Matrix slope) {
        if (!space.training()) {
            x.copyAllTo(y);
            return;
        }
        space.example().dropout(layer, space.scope() + position, factors);
        slope.copyFrom(factors, 0);
        y.clear();
        space.kernels().addTimes(slope, x, y);
    }
}
