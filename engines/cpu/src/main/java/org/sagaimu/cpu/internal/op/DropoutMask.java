package org.sagaimu.cpu.internal.op;

import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Layer;

/** Dropout as an activation whose slope is the example's mask. */
record DropoutMask(Layer.Dropout layer, int position, Workspace space) implements ActivationOp.Activation {
    @Override
    public void apply(Matrix x, Matrix y, Matrix slope) {
        for (int feature = 0; feature < x.rows(); feature++) {
            for (int t = 0; t < x.columns(); t++) {
                float factor = space.training()
                        ? space.example().dropout(layer, space.scope() + position, feature * x.columns() + t)
                        : 1;
                slope.set(feature, t, factor);
                y.set(feature, t, factor * x.get(feature, t));
            }
        }
    }
}
