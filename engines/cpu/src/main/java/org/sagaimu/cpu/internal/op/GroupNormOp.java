package org.sagaimu.cpu.internal.op;

import java.util.Arrays;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Layer;

/** {@code y = (x - mean) / deviation}, over all values of each group of features. */
final class GroupNormOp implements Op {
    private final Kernels kernels;
    private final Value x;
    private final Value y;
    private final int size;
    private final float[] inverseDeviations;
    private final float[] sums;
    private final float[] dots;
    private final float[] zeros;
    private final Matrix standard;
    private final Matrix part;

    GroupNormOp(int groups, Value x, Value y, Workspace space) {
        this.x = x;
        this.y = y;
        kernels = space.kernels();
        size = x.features() / groups;
        inverseDeviations = space.keptVector(x.features());
        sums = new float[x.features()];
        dots = new float[x.features()];
        zeros = new float[x.features()];
        standard = space.kept(0, x.features(), x.steps());
        part = space.scratch(1, x.features(), x.steps());
    }

    @Override
    public void forward() {
        Arrays.fill(sums, 0);
        kernels.addRowSums(x.data(), sums);
        average(sums, -1);
        kernels.fillRows(sums, part);
        kernels.addRows(x.data(), part);
        Arrays.fill(dots, 0);
        kernels.addRowDots(part, part, dots);
        average(dots, 1);
        for (int first = 0; first < dots.length; first += size) {
            Arrays.fill(inverseDeviations, first, first + size, (float)
                    (1 / Math.sqrt(dots[first] + Layer.GroupNorm.EPSILON)));
        }
        kernels.scaleRows(part, inverseDeviations, zeros, standard);
        kernels.scaleRows(part, inverseDeviations, zeros, y.data());
    }

    /** {@code dx = (dy - mean(dy) - y mean(dy y)) / deviation}. */
    @Override
    public void backward() {
        Arrays.fill(sums, 0);
        Arrays.fill(dots, 0);
        kernels.addRowSums(y.gradient(), sums);
        kernels.addRowDots(y.gradient(), standard, dots);
        average(sums, -1);
        average(dots, -1);
        kernels.scaleRows(standard, dots, sums, part);
        kernels.addRows(y.gradient(), part);
        kernels.scaleRows(part, inverseDeviations, zeros, part);
        kernels.add(x.gradient(), part, x.gradient());
    }

    /** Replaces the sum of each row by {@code sign} times the mean of its group. */
    private void average(float[] rowSums, int sign) {
        for (int first = 0; first < rowSums.length; first += size) {
            float sum = 0;
            for (int row = first; row < first + size; row++) {
                sum += rowSums[row];
            }
            Arrays.fill(rowSums, first, first + size, sign * sum / (size * x.steps()));
        }
    }
}
