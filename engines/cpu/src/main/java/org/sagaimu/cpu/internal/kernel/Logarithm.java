package org.sagaimu.cpu.internal.kernel;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The natural logarithm, rounded to a float. */
public final class Logarithm {
    private static final int TABLE_BITS = 7;
    private static final int FRACTION_BITS = 52;
    private static final int DROPPED_BITS = FRACTION_BITS - TABLE_BITS;
    private static final int POINTS = 1 << TABLE_BITS;
    private static final double[] INVERSES = points().map(point -> 1 / point).toArray();
    private static final double[] LOGARITHMS = points().map(Math::log).toArray();
    private static final double LN_2 = Math.log(2);
    /** The series stops at a term under 2^-42, and rounding adds less than that. */
    private static final double ERROR = 0x1p-40;

    private Logarithm() {}

    private static DoubleStream points() {
        return IntStream.range(0, POINTS).mapToDouble(i -> 1 + (double) i / POINTS);
    }

    /**
     * Exactly {@code (float) Math.log(x)}, in a fraction of the time. A short series around the nearest point of a table
     * nearly always decides which float that is (Ziv 1991).
     */
    public static float of(double x) {
        if (x > 0x1p-126 && x < 0x1p126) {
            long nearest = (Double.doubleToRawLongBits(x) + (1L << (DROPPED_BITS - 1))) >> DROPPED_BITS;
            int point = (int) nearest & (POINTS - 1);
            int exponent = (int) (nearest >> TABLE_BITS) - Double.MAX_EXPONENT;
            double fraction =
                    Double.longBitsToDouble(Double.doubleToRawLongBits(x) - ((long) exponent << FRACTION_BITS));
            double r = fraction * INVERSES[point] - 1;
            double series = r + r * r * (r * (1 / 3.0 - r * 0.25) - 0.5);
            double estimate = exponent * LN_2 + LOGARITHMS[point] + series;
            float below = (float) (estimate - ERROR);
            if (below == (float) (estimate + ERROR)) {
                return below;
            }
        }
        return (float) Math.log(x);
    }
}
