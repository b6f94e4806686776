package org.sagaimu.cpu.internal.op;

import org.sagaimu.cpu.internal.kernel.Matrix;

/** {@code y = asinh(gain * x)}. */
record AsinhOp(float gain, Matrix x, Matrix y) implements ForwardOp {
    @Override
    public void forward() {
        for (int feature = 0; feature < x.rows(); feature++) {
            for (int t = 0; t < x.columns(); t++) {
                float value = gain * x.get(feature, t);
                double size = Math.log(Math.abs(value) + Math.sqrt((double) value * value + 1));
                y.set(feature, t, Math.copySign((float) size, value));
            }
        }
    }
}
