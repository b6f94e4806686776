package org.sagaimu.readers.internal.clock;

import java.util.Map;
import java.util.TreeMap;

/** Keeps a clock running forward where its counter rolls over, or where local time repeats an hour in autumn. */
final class Unwrapper {
    private static final double HOUR_S = 3600;
    /** Counters of 16, 24, 31 and 32 bits, also after a division by a thousand or a million. */
    private static final double[] COUNTER_PERIODS = {
        0x1p16, 0x1p24, 0x1p31, 0x1p32, 0x1p16 / 1e3, 0x1p32 / 1e3, 0x1p32 / 1e6
    };

    /** What is added from a value on, which is that of the first row after a wrap. */
    private final TreeMap<Double, Double> offsets = new TreeMap<>();

    private double previous = Double.NaN;
    private double longestStep;
    private double offset;
    private double lastPeriod = Double.NaN;
    private long wraps;

    /** Takes the rows in the file's order. A date is in seconds. */
    double next(double value, boolean date) {
        if (Double.isNaN(value)) {
            return value;
        }
        double step = value - previous;
        double period = step < 0 ? period(value, date) : 0;
        if (period > 0) {
            offset += period;
            lastPeriod = period;
            wraps++;
            if (date) {
                offsets.put(Math.rint(previous / HOUR_S) * HOUR_S, offset);
            }
        } else if (offset > 0 && Math.abs(step - lastPeriod) <= slack(lastPeriod)) {
            // A late row from before the wrap, or the change back in spring.
            offset -= lastPeriod;
            wraps--;
            if (date) {
                offsets.put(value, offset);
            }
        } else if (step > 0) {
            longestStep = Math.max(longestStep, step);
        }
        previous = value;
        return value + offset;
    }

    /** The period after which the step back to {@code value} is an ordinary step forward; zero if there is none. */
    private double period(double value, boolean date) {
        if (date) {
            boolean onTheHour = Math.abs(Math.IEEEremainder(previous, HOUR_S)) <= slack(HOUR_S);
            return onTheHour && continuesAfter(value, HOUR_S) ? HOUR_S : 0;
        }
        for (double period : COUNTER_PERIODS) {
            boolean unsigned = value >= 0 && previous < period;
            boolean signed = value >= -period / 2 && previous < period / 2;
            if ((unsigned || signed) && continuesAfter(value, period)) {
                return period;
            }
        }
        return 0;
    }

    private boolean continuesAfter(double value, double period) {
        double step = value + period - previous;
        return step >= 0 && step <= slack(period);
    }

    private double slack(double period) {
        return Math.min(period / 50, Math.max(period / 1000, 2 * longestStep));
    }

    long wraps() {
        return wraps;
    }

    /** A local date, in seconds, on the unwrapped clock. One in a repeated hour is taken to be in the first pass. */
    double unwrapDate(double dateS) {
        Map.Entry<Double, Double> change = offsets.floorEntry(dateS);
        return change == null ? dateS : dateS + change.getValue();
    }
}
