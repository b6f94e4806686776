package org.sagaimu.cpu.internal.op;

import java.util.Arrays;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Layer;

/** Sorts the steps around each one. */
record MedianOp(Matrix x, Matrix y, float[] around) implements ForwardOp {
    MedianOp(Matrix x, Matrix y) {
        this(x, y, new float[Layer.Median.SIZE]);
    }

    @Override
    public void forward() {
        for (int channel = 0; channel < x.rows(); channel++) {
            for (int t = 0; t < x.columns(); t++) {
                for (int i = 0; i < around.length; i++) {
                    around[i] = x.get(channel, Math.max(0, Math.min(x.columns() - 1, t + i - around.length / 2)));
                }
                Arrays.sort(around);
                y.set(channel, t, around[around.length / 2]);
            }
        }
    }
}
