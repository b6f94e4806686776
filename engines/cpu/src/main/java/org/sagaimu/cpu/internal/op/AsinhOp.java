package org.sagaimu.cpu.internal.op;

import org.sagaimu.cpu.internal.kernel.Logarithm;
import org.sagaimu.cpu.internal.kernel.Matrix;

/** {@code y = asinh(gain * x)}. */
record AsinhOp(float gain, Matrix x, Matrix y) implements ForwardOp {
    AsinhOp {
        // A long row runs faster than many of one value each.
        x = x.columns() == 1 ? x.asRow() : x;
        y = y.columns() == 1 ? y.asRow() : y;
    }

    @Override
    public void forward() {
        for (int row = 0; row < x.rows(); row++) {
            for (int t = 0; t < x.columns(); t++) {
                float value = gain * x.get(row, t);
                float size = Logarithm.of(Math.abs(value) + Math.sqrt((double) value * value + 1));
                y.set(row, t, Math.copySign(size, value));
            }
        }
    }
}
