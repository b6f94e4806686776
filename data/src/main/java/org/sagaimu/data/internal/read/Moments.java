package org.sagaimu.data.internal.read;

import java.util.stream.IntStream;
import org.sagaimu.data.internal.Sensor;

/** The sums behind the mean and the standard deviation of a sensor's axes. */
record Moments(long count, double[] sums, double[] squares) {
    static final Moments NONE = new Moments(0, new double[Sensor.AXES], new double[Sensor.AXES]);

    /** Of the given rows of {@code [axis][row]}. */
    static Moments of(float[][] axes, int[] rows) {
        Moments moments = new Moments(rows.length, new double[Sensor.AXES], new double[Sensor.AXES]);
        for (int axis = 0; axis < Sensor.AXES; axis++) {
            for (int row : rows) {
                double value = axes[axis][row];
                moments.sums[axis] += value;
                moments.squares[axis] += value * value;
            }
        }
        return moments;
    }

    Moments plus(Moments other) {
        return new Moments(count + other.count, add(sums, other.sums), add(squares, other.squares));
    }

    private static double[] add(double[] a, double[] b) {
        return IntStream.range(0, a.length)
                .mapToDouble(axis -> a[axis] + b[axis])
                .toArray();
    }

    double mean(int axis) {
        return sums[axis] / Math.max(1, count);
    }

    double std(int axis) {
        return Math.sqrt(Math.max(0, squares[axis] / Math.max(1, count) - mean(axis) * mean(axis)));
    }
}
