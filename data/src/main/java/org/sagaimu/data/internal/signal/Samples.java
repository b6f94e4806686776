package org.sagaimu.data.internal.signal;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.sagaimu.data.internal.AxisMap;
import org.sagaimu.data.internal.Sensor;

/** One sensor's readings in time order, {@code [axis][row]}, with no value missing. */
public record Samples(double[] timesS, float[][] axes) {
    public static final Samples NONE = new Samples(new double[0], new float[Sensor.AXES][0]);

    /** Above any sensor's raw counts, and small enough that squares and sums stay finite. */
    public static final double LARGEST = 1e9;

    /** Beyond this, a double cannot tell one sample's time from the next. */
    public static final double LATEST_S = 1e11;

    /** The given rows, without those that have a NaN. */
    public static Samples complete(double[] timesS, float[][] axes, int[] rows) {
        int[] kept = Arrays.stream(rows)
                .filter(row -> !Float.isNaN(axes[0][row] + axes[1][row] + axes[2][row]))
                .toArray();
        Samples samples = new Samples(new double[kept.length], new float[Sensor.AXES][kept.length]);
        for (int i = 0; i < kept.length; i++) {
            samples.timesS[i] = timesS[kept[i]];
            for (int axis = 0; axis < Sensor.AXES; axis++) {
                samples.axes[axis][i] = axes[axis][kept[i]];
            }
        }
        return samples;
    }

    /** The median of the steps that advance; NaN if none does. */
    public static double usualStep(double[] times) {
        return Quantiles.median(IntStream.range(1, times.length)
                .mapToDouble(row -> times[row] - times[row - 1])
                .filter(step -> step > 0));
    }

    public int size() {
        return timesS.length;
    }

    public double norm(int row) {
        double x = axes[0][row];
        double y = axes[1][row];
        double z = axes[2][row];
        return Math.sqrt(x * x + y * y + z * z);
    }

    /** The median length of the means over one second, in which motion averages out and gravity remains. */
    public double steadyNorm() {
        return Quantiles.median(Arrays.stream(steadyNorms()));
    }

    /** The length of the mean of each second. */
    public double[] steadyNorms() {
        int block = (int) Math.max(1, Math.min(size(), Math.round(1 / usualStep(timesS))));
        return IntStream.range(0, size() / block)
                .mapToDouble(
                        index -> moments(index * block, (index + 1) * block).meanNorm())
                .toArray();
    }

    /** A percentile of the samples' lengths. */
    public double normPercentile(double percent) {
        return Quantiles.percentile(IntStream.range(0, size()).mapToDouble(this::norm), percent);
    }

    /** The length that one sample in a hundred exceeds. */
    public double peakNorm() {
        return normPercentile(99);
    }

    public boolean isZero(int row) {
        return axes[0][row] == 0 && axes[1][row] == 0 && axes[2][row] == 0;
    }

    /** The rows that pass a test. */
    public Samples where(IntPredicate test) {
        return complete(timesS, axes, IntStream.range(0, size()).filter(test).toArray());
    }

    /** The length of the mean of all samples. */
    public double meanNorm() {
        return moments(0, size()).meanNorm();
    }

    /** How far the samples lie from their mean. */
    public double spread() {
        return moments(0, size()).spread();
    }

    public Samples part(int from, int to) {
        return new Samples(
                Arrays.copyOfRange(timesS, from, to),
                Arrays.stream(axes)
                        .map(axis -> Arrays.copyOfRange(axis, from, to))
                        .toArray(float[][]::new));
    }

    public Samples followedBy(Samples later) {
        Samples both = part(0, size() + later.size());
        System.arraycopy(later.timesS, 0, both.timesS, size(), later.size());
        for (int axis = 0; axis < Sensor.AXES; axis++) {
            System.arraycopy(later.axes[axis], 0, both.axes[axis], size(), later.size());
        }
        return both;
    }

    /** Each sample divided by its length. Zero stays zero. */
    public Samples directions() {
        float[][] directions = new float[Sensor.AXES][size()];
        for (int row = 0; row < size(); row++) {
            double norm = norm(row);
            for (int axis = 0; axis < Sensor.AXES; axis++) {
                directions[axis][row] = norm == 0 ? 0 : (float) (axes[axis][row] / norm);
            }
        }
        return new Samples(timesS, directions);
    }

    public Samples mapped(AxisMap map) {
        return new Samples(timesS, map.apply(axes));
    }

    public Samples over(double divisor) {
        return over(divisor, 0);
    }

    /** Each value less {@code zero}, over the divisor. */
    public Samples over(double divisor, double zero) {
        Samples divided = part(0, size());
        for (float[] axis : divided.axes) {
            for (int row = 0; row < axis.length; row++) {
                axis[row] = (float) ((axis[row] - zero) / divisor);
            }
        }
        return divided;
    }

    private Moments moments(int from, int to) {
        Moments moments = new Moments();
        for (int row = from; row < to; row++) {
            moments.add(axes, row);
        }
        return moments;
    }
}
