package org.sagaimu.cpu.internal.op;

import java.util.Arrays;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Pooling;

/** {@code y[feature]} is the standard deviation of {@code x[feature][time]} over time. */
final class DeviationPoolOp implements Op {
    private final Kernels kernels;
    private final Value x;
    private final Value y;
    private final float[] perFeature;
    private final float[] deviations;
    private final Matrix centred;
    private final Matrix spread;

    DeviationPoolOp(Value x, Value y, Workspace space) {
        this.x = x;
        this.y = y;
        kernels = space.kernels();
        perFeature = new float[x.features()];
        deviations = space.keptVector(x.features());
        centred = space.kept(1, x.features(), x.steps());
        spread = space.scratch(0, x.features(), x.steps());
    }

    @Override
    public void forward() {
        Arrays.fill(perFeature, 0);
        kernels.addRowSums(x.data(), perFeature);
        for (int feature = 0; feature < perFeature.length; feature++) {
            perFeature[feature] /= -x.steps();
        }
        kernels.fillRows(perFeature, spread);
        kernels.add(x.data(), spread, centred);
        Arrays.fill(perFeature, 0);
        kernels.addRowDots(centred, centred, perFeature);
        for (int feature = 0; feature < perFeature.length; feature++) {
            deviations[feature] = (float) Math.sqrt(perFeature[feature] / x.steps() + Pooling.EPSILON);
            y.data().set(feature, 0, deviations[feature]);
        }
    }

    @Override
    public void backward() {
        for (int feature = 0; feature < perFeature.length; feature++) {
            perFeature[feature] = y.gradient().get(feature, 0) / (x.steps() * deviations[feature]);
        }
        kernels.fillRows(perFeature, spread);
        kernels.addTimes(centred, spread, x.gradient());
    }
}
