package org.sagaimu.cpu.internal.op;

import java.util.Arrays;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;

/** {@code y[feature]} is the mean of {@code x[feature][time]} over time. */
final class MeanPoolOp implements Op {
    private final Kernels kernels;
    private final Value x;
    private final Value y;
    private final float[] perFeature;
    private final Matrix spread;

    MeanPoolOp(Value x, Value y, Workspace space) {
        this.x = x;
        this.y = y;
        kernels = space.kernels();
        perFeature = new float[x.features()];
        spread = space.scratch(0, x.features(), x.steps());
    }

    @Override
    public void forward() {
        Arrays.fill(perFeature, 0);
        kernels.addRowSums(x.data(), perFeature);
        for (int feature = 0; feature < perFeature.length; feature++) {
            y.data().set(feature, 0, perFeature[feature] / x.steps());
        }
    }

    @Override
    public void backward() {
        for (int feature = 0; feature < perFeature.length; feature++) {
            perFeature[feature] = y.gradient().get(feature, 0) / x.steps();
        }
        kernels.fillRows(perFeature, spread);
        kernels.add(x.gradient(), spread, x.gradient());
    }
}
