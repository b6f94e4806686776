package org.sagaimu.data.internal.signal;

import org.sagaimu.data.internal.Sensor;

/** The running mean and standard deviation of a sensor's axes. */
public final class Moments {
    private final double[] sums = new double[Sensor.AXES];
    private final double[] squares = new double[Sensor.AXES];
    private long count;

    void add(float[][] axes, int row) {
        for (int axis = 0; axis < Sensor.AXES; axis++) {
            double value = axes[axis][row];
            sums[axis] += value;
            squares[axis] += value * value;
        }
        count++;
    }

    public void add(Moments other) {
        for (int axis = 0; axis < Sensor.AXES; axis++) {
            sums[axis] += other.sums[axis];
            squares[axis] += other.squares[axis];
        }
        count += other.count;
    }

    public long count() {
        return count;
    }

    public double mean(int axis) {
        return sums[axis] / Math.max(1, count);
    }

    public double std(int axis) {
        return Math.sqrt(Math.max(0, squares[axis] / Math.max(1, count) - mean(axis) * mean(axis)));
    }

    double meanNorm() {
        return Math.hypot(Math.hypot(mean(0), mean(1)), mean(2));
    }

    double spread() {
        return Math.hypot(Math.hypot(std(0), std(1)), std(2));
    }
}
