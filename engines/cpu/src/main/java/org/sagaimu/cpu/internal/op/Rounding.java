package org.sagaimu.cpu.internal.op;

import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Layer;

/** Fixed point as an activation, whose slope is one inside the range and zero outside. */
record Rounding(Layer.Round layer) implements ActivationOp.Activation {
    @Override
    public void apply(Matrix x, Matrix y, Matrix slope) {
        float scale = Math.scalb(1f, layer.fraction());
        float limit = Math.scalb(1f, layer.bits() - 1);
        for (int feature = 0; feature < x.rows(); feature++) {
            for (int t = 0; t < x.columns(); t++) {
                float scaled = x.get(feature, t) * scale;
                boolean inside = scaled >= -limit && scaled <= limit - 1;
                y.set(
                        feature,
                        t,
                        (inside ? (float) Math.floor(scaled + 0.5f) : scaled < 0 ? -limit : limit - 1) / scale);
                slope.set(feature, t, inside ? 1 : 0);
            }
        }
    }
}
