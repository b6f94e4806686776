package org.sagaimu.cpu.internal.op;

import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Layer;

/** {@link Layer.GravityFrame}. Gravity comes from running sums, which are doubles so that their differences are exact. */
final class GravityFrameOp implements ForwardOp {
    private static final int AXES = 3;

    private final int radius;
    private final Matrix x;
    private final Matrix y;
    private final double[][] sums;
    private final float[][] down;
    private final float[] gravity;

    GravityFrameOp(Layer.GravityFrame layer, Matrix x, Matrix y) {
        radius = layer.radius();
        this.x = x;
        this.y = y;
        sums = new double[AXES][x.columns() + 1];
        down = new float[AXES][x.columns()];
        gravity = new float[x.columns()];
    }

    @Override
    public void forward() {
        findGravity();
        int sensors = x.rows() / AXES;
        for (int sensor = 0; sensor < sensors; sensor++) {
            for (int t = 0; t < x.columns(); t++) {
                float a = x.get(AXES * sensor, t);
                float b = x.get(AXES * sensor + 1, t);
                float c = x.get(AXES * sensor + 2, t);
                float along = a * down[0][t] + b * down[1][t] + c * down[2][t];
                y.set(2 * sensor, t, sensor == 0 ? along - gravity[t] : Math.abs(along));
                y.set(2 * sensor + 1, t, norm(a - along * down[0][t], b - along * down[1][t], c - along * down[2][t]));
            }
        }
        float a = mean(down[0]);
        float b = mean(down[1]);
        float c = mean(down[2]);
        for (int t = 0; t < x.columns(); t++) {
            y.set(2 * sensors, t, norm(x.get(0, t), x.get(1, t), x.get(2, t)) - gravity[t]);
            y.set(2 * sensors + 1, t, norm(down[0][t] - a, down[1][t] - b, down[2][t] - c));
        }
    }

    private void findGravity() {
        int steps = x.columns();
        for (int axis = 0; axis < AXES; axis++) {
            for (int t = 0; t < steps; t++) {
                sums[axis][t + 1] = sums[axis][t] + x.get(axis, t);
            }
            for (int t = 0; t < steps; t++) {
                int first = Math.max(0, t - radius);
                int end = Math.min(steps, t + radius + 1);
                down[axis][t] = (float) (sums[axis][end] - sums[axis][first]) / (end - first);
            }
        }
        for (int t = 0; t < steps; t++) {
            gravity[t] = norm(down[0][t], down[1][t], down[2][t]);
            float inverse = 1 / (gravity[t] + Layer.GravityFrame.EPSILON);
            for (int axis = 0; axis < AXES; axis++) {
                down[axis][t] *= inverse;
            }
        }
    }

    private static float norm(float a, float b, float c) {
        return (float) Math.sqrt(a * a + b * b + c * c);
    }

    private static float mean(float[] values) {
        double sum = 0;
        for (float value : values) {
            sum += value;
        }
        return (float) (sum / values.length);
    }
}
