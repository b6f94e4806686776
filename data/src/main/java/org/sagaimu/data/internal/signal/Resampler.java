package org.sagaimu.data.internal.signal;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Changes the sampling rate, by any ratio, without aliasing.
 *
 * <p>The filter is that of SciPy's {@code resample_poly}: a sinc cut off at the lower rate's Nyquist frequency, ten
 * zero crossings each side, under a Kaiser window with beta 5. Where SciPy pads with zeros, which makes gravity droop
 * at both ends, the signal is continued by reflection through its end points.
 */
public final class Resampler {
    static final int CROSSINGS = 10;
    private static final double KAISER_BETA = 5;
    private static final int STEPS_PER_CROSSING = 512;
    private static final int FRACTION_BITS = 44;
    private static final double[] KERNEL = IntStream.rangeClosed(0, CROSSINGS * STEPS_PER_CROSSING)
            .mapToDouble(step -> windowedSinc((double) step / STEPS_PER_CROSSING))
            .toArray();

    private Resampler() {}

    /**
     * Resamples {@code [channel][time]}.
     *
     * @param stride how many old samples lie between two new ones
     * @param offset the position of the first new sample among the old
     */
    public static float[][] resample(float[][] channels, double stride, double offset, int count) {
        float[] flat = new float[channels.length * count];
        resample(channels, stride, offset, count, flat, 0);
        return IntStream.range(0, channels.length)
                .mapToObj(channel -> Arrays.copyOfRange(flat, channel * count, (channel + 1) * count))
                .toArray(float[][]::new);
    }

    /** Writes the channels one after another, from {@code into[start]} on. */
    static void resample(float[][] channels, double stride, double offset, int count, float[] into, int start) {
        int whole = (int) Math.round(offset);
        if (Math.abs(offset - whole) + Math.abs(stride - 1) * count < 1e-3 && whole + count <= channels[0].length) {
            for (int channel = 0; channel < channels.length; channel++) {
                System.arraycopy(channels[channel], whole, into, start + channel * count, count);
            }
            return;
        }
        double[] weights = new double[taps(stride)];
        for (int time = 0; time < count; time++) {
            double position = offset + time * stride;
            int first = (int) position - weights.length / 2 + 1;
            double total = weigh(weights, first, position, stride);
            for (int channel = 0; channel < channels.length; channel++) {
                into[start + channel * count + time] = (float) (weightedSum(channels[channel], first, weights) / total);
            }
        }
    }

    /**
     * The weights of a new sample that lies this {@code fraction} of a step after an old one. They sum to one, and half of
     * them are for the later samples.
     */
    public static double[] weights(double stride, double fraction) {
        double[] weights = new double[taps(stride)];
        double total = weigh(weights, 1 - weights.length / 2, fraction, stride);
        return Arrays.stream(weights).map(weight -> weight / total).toArray();
    }

    private static int taps(double stride) {
        return 2 * (int) Math.ceil(CROSSINGS / narrowing(stride));
    }

    private static double narrowing(double stride) {
        return 1 / Math.max(1, stride);
    }

    /** Fills in the weights of the old samples from {@code first} on, and returns their sum. */
    private static double weigh(double[] weights, int first, double position, double stride) {
        // Positions in the kernel's table are fixed point, so that a tap needs no conversion to find its entry.
        double scale = narrowing(stride) * STEPS_PER_CROSSING * (1L << FRACTION_BITS);
        long step = (long) scale;
        long at = (long) ((first - position) * scale);
        double total = 0;
        for (int tap = 0; tap < weights.length; tap++, at += step) {
            weights[tap] = kernel(Math.abs(at));
            total += weights[tap];
        }
        return total;
    }

    /** Over the samples from {@code first} on, which may reach beyond either end of the signal.  */
    public static double weightedSum(float[] signal, int first, double[] weights) {
        double sum = 0;
        if (first < 0 || first + weights.length > signal.length) {
            for (int tap = 0; tap < weights.length; tap++) {
                sum += weights[tap] * continued(signal, first + tap);
            }
            return sum;
        }
        // The two halves are summed side by side, because each sum waits for its own last addition.
        double later = 0;
        int half = weights.length / 2;
        for (int tap = 0; tap < half; tap++) {
            sum += weights[tap] * signal[first + tap];
            later += weights[half + tap] * signal[first + half + tap];
        }
        return weights.length % 2 == 0 ? sum + later : sum + later + weights[2 * half] * signal[first + 2 * half];
    }

    private static float continued(float[] signal, int time) {
        int last = signal.length - 1;
        if (time < 0) {
            return 2 * signal[0] - signal[Math.min(-time, last)];
        }
        return time <= last ? signal[time] : 2 * signal[last] - signal[Math.max(2 * last - time, 0)];
    }

    private static double kernel(long position) {
        int step = (int) (position >> FRACTION_BITS);
        double share = (double) (position & ((1L << FRACTION_BITS) - 1)) / (1L << FRACTION_BITS);
        return step + 1 < KERNEL.length ? KERNEL[step] + share * (KERNEL[step + 1] - KERNEL[step]) : 0;
    }

    private static double windowedSinc(double x) {
        double sinc = x == 0 ? 1 : StrictMath.sin(Math.PI * x) / (Math.PI * x);
        return sinc * besselI0(KAISER_BETA * Math.sqrt(1 - x * x / (CROSSINGS * CROSSINGS)));
    }

    /** The power series, which has converged to double precision after 25 terms for arguments up to beta. */
    private static double besselI0(double x) {
        double sum = 1;
        double term = 1;
        for (int k = 1; k <= 25; k++) {
            term *= x * x / (4 * k * k);
            sum += term;
        }
        return sum;
    }
}
