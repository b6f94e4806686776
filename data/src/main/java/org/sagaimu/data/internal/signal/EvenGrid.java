package org.sagaimu.data.internal.signal;

import java.math.BigDecimal;
import java.math.MathContext;

/** Puts samples with uneven times on an even grid over the same span. */
public final class EvenGrid {
    /** Times this close to the grid, in steps, are an even clock that was rounded when it was written. */
    private static final double ROUNDING = 0.05;

    /** Few enough digits that the same clock gives the same rate in seconds and in milliseconds. */
    private static final MathContext RATE_PRECISION = new MathContext(7);

    private EvenGrid() {}

    /** The rate of {@code steps} equal steps in {@code spanS} seconds. */
    public static double rateHz(long steps, double spanS) {
        double rateHz = steps / spanS;
        double whole = Math.rint(rateHz);
        // Most rates round to a whole number, which needs no decimal arithmetic.
        return whole < 1e7 && Math.abs(rateHz - whole) < 1e-9 * whole
                ? whole
                : new BigDecimal(rateHz, RATE_PRECISION).doubleValue();
    }

    /** Interpolates {@code [channel][time]} linearly. There are two or more times, ascending; even ones return the input. */
    public static float[][] interpolate(double[] times, float[][] channels, int points) {
        int last = times.length - 1;
        double step = (times[last] - times[0]) / (points - 1);
        if (points == times.length && isEven(times, step)) {
            return channels;
        }
        float[][] result = new float[channels.length][points];
        int before = 0;
        for (int point = 0; point < points; point++) {
            double time = times[0] + point * step;
            while (before + 1 < last && times[before + 1] <= time) {
                before++;
            }
            double share = (time - times[before]) / (times[before + 1] - times[before]);
            for (int channel = 0; channel < channels.length; channel++) {
                float[] signal = channels[channel];
                result[channel][point] = (float) (signal[before] + share * (signal[before + 1] - signal[before]));
            }
        }
        return result;
    }

    private static boolean isEven(double[] times, double step) {
        for (int i = 0; i < times.length - 1; i++) {
            if (Math.abs(times[i] - times[0] - i * step) > ROUNDING * step) {
                return false;
            }
        }
        return true;
    }
}
