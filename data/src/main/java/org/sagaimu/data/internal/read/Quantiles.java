package org.sagaimu.data.internal.read;

import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/** Quantiles of the values that are not NaN; NaN if there are none. */
final class Quantiles {
    private Quantiles() {}

    static double median(DoubleStream values) {
        return percentile(values, 50);
    }

    static double percentile(DoubleStream values, double percent) {
        return new Percentile(percent)
                .evaluate(values.filter(value -> !Double.isNaN(value)).toArray());
    }
}
