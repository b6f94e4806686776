package org.sagaimu.data.internal.signal;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/** Quantiles of the values that are not NaN; NaN if there are none. */
public final class Quantiles {
    private Quantiles() {}

    public static double median(DoubleStream values) {
        return percentile(values, 50);
    }

    public static double percentile(DoubleStream values, double percent) {
        return new Percentile(percent)
                .evaluate(values.filter(value -> !Double.isNaN(value)).toArray());
    }

    /** As {@link #percentile}, in place. It suits a few values, for which the library's selection would allocate 2 KB. */
    public static double sortForPercentile(double[] values, double percent) {
        Arrays.sort(values);
        int count = values.length;
        while (count > 0 && Double.isNaN(values[count - 1])) {
            count--;
        }
        double rank = percent / 100 * (count + 1);
        int below = (int) rank;
        if (count == 0) {
            return Double.NaN;
        } else if (below < 1 || below >= count) {
            return values[below < 1 ? 0 : count - 1];
        }
        return values[below - 1] + (rank - below) * (values[below] - values[below - 1]);
    }
}
