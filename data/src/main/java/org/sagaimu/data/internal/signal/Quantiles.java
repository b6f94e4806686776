package org.sagaimu.data.internal.signal;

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
}
