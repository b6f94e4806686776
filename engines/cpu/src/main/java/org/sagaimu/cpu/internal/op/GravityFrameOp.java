package org.sagaimu.cpu.internal.op;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Layer;

/** {@link Layer.GravityFrame}. Gravity comes from running sums, which are doubles so that their differences are exact. */
final class GravityFrameOp implements ForwardOp {
    private static final int AXES = 3;

    private final int radius;
    private final Kernels kernels;
    private final Matrix x;
    private final Matrix y;
    private final Matrix[] sensors;
    private final double[] sums;
    private final float[] inverseCounts;
    private final float[] means = new float[AXES];
    private final float[] ones = {1, 1, 1};
    private final Matrix down;
    private final Matrix rest;
    private final Matrix gravity;
    private final Matrix[] rows;

    GravityFrameOp(Layer.GravityFrame layer, Matrix x, Matrix y, Workspace space) {
        radius = layer.radius();
        kernels = space.kernels();
        this.x = x;
        this.y = y;
        int steps = x.columns();
        sensors = IntStream.range(0, x.rows() / AXES)
                .mapToObj(sensor -> x.sliceRows(AXES * sensor, AXES))
                .toArray(Matrix[]::new);
        rows = IntStream.range(0, y.rows()).mapToObj(row -> y.sliceRows(row, 1)).toArray(Matrix[]::new);
        sums = new double[steps + 1 + 2 * Math.min(radius, steps)];
        inverseCounts = new float[steps];
        for (int t = 0; t < steps; t++) {
            inverseCounts[t] = 1f / (Math.min(steps, t + radius + 1) - Math.max(0, t - radius));
        }
        down = space.scratch(0, AXES, steps);
        rest = space.scratch(1, AXES, steps);
        gravity = space.scratch(2, 1, steps);
    }

    @Override
    public void forward() {
        for (int axis = 0; axis < AXES; axis++) {
            movingAverage(axis);
        }
        kernels.columnNorms(down, gravity);
        kernels.divideRows(down, gravity, Layer.GravityFrame.EPSILON);
        for (int sensor = 0; sensor < sensors.length; sensor++) {
            Matrix along = rows[2 * sensor];
            kernels.columnDots(sensors[sensor], down, 1, along);
            kernels.subtractScaledRows(sensors[sensor], down, along, rest);
            kernels.columnNorms(rest, rows[2 * sensor + 1]);
            if (sensor > 0) {
                // The norm of one value is its magnitude.
                kernels.columnNorms(along, along);
            }
        }
        kernels.addScaled(gravity, -1, rows[0]);
        kernels.columnNorms(sensors[0], rows[rows.length - 2]);
        kernels.addScaled(gravity, -1, rows[rows.length - 2]);
        Arrays.fill(means, 0);
        kernels.addRowSums(down, means);
        for (int axis = 0; axis < AXES; axis++) {
            means[axis] /= -y.columns();
        }
        kernels.scaleRows(down, ones, means, rest);
        kernels.columnNorms(rest, rows[rows.length - 1]);
    }

    /** The sums stay level for a radius beyond each end. */
    private void movingAverage(int axis) {
        int steps = x.columns();
        int reach = Math.min(radius, steps);
        double sum = 0;
        for (int t = 0; t < steps; t++) {
            sum += x.get(axis, t);
            sums[reach + t + 1] = sum;
        }
        Arrays.fill(sums, reach + steps, sums.length, sum);
        for (int t = 0; t < steps; t++) {
            down.set(axis, t, (float) (sums[t + 2 * reach + 1] - sums[t]) * inverseCounts[t]);
        }
    }
}
