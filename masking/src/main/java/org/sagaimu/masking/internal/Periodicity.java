package org.sagaimu.masking.internal;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jtransforms.fft.FloatFFT_1D;
import org.sagaimu.core.internal.ThreadBuffer;
import org.sagaimu.spi.Window;

/**
 * The energy of one window, with its key points and its main period (the Saga paper, section IV-A). The first three
 * channels give the energy. A still window has no key points, and a period of 1 s.
 */
public final class Periodicity {
    /** A window whose acceleration varies less than this in magnitude is still: its extremes are only noise. */
    private static final double STILL_G = 0.05;

    /** About one stride. */
    private static final double STILL_PERIOD_S = 1;

    private static final Map<Integer, FloatFFT_1D> TRANSFORMS = new ConcurrentHashMap<>();

    private static final ThreadBuffer<float[]> ENERGY = new ThreadBuffer<>(float[]::new);
    private static final ThreadBuffer<int[]> TIMES = new ThreadBuffer<>(int[]::new);

    private final Window window;
    private final int length;
    private final double rateHz;

    /** Reads the window when it is asked, and copies nothing. */
    public Periodicity(Window window) {
        this.window = window;
        length = window.length();
        rateHz = window.rateHz();
    }

    private float[] energy(float[] into) {
        for (int time = 0; time < length; time++) {
            float x = window.value(0, time);
            float y = window.value(1, time);
            float z = window.value(2, time);
            into[time] = x * x + y * y + z * z;
        }
        return into;
    }

    private static boolean isStill(float[] energy) {
        float least = Float.POSITIVE_INFINITY;
        float most = 0;
        for (float value : energy) {
            least = Math.min(least, value);
            most = Math.max(most, value);
        }
        return Math.sqrt(most) - Math.sqrt(least) < STILL_G;
    }

    /** A duration as 1 to {@code most} samples. */
    static int samples(double seconds, double rateHz, int most) {
        return (int) Math.max(1, Math.min(most, Math.round(seconds * rateHz)));
    }

    /** The squared magnitude of the acceleration at each time. */
    public float[] energy() {
        return energy(new float[length]);
    }

    /** The peaks and valleys of the energy that pass equations 1 and 2, ascending. The window's two ends are never any. */
    public int[] keyPoints(double radiusS, double gapS) {
        int radius = samples(radiusS, rateHz, length);
        int gap = samples(gapS, rateHz, length);
        float[] energy = energy(ENERGY.get(length));
        boolean still = isStill(energy);
        int[] times = TIMES.get(length);
        int count = 0;
        for (int time = 1; !still && time < length - 1; time++) {
            if ((count == 0 || time - times[count - 1] >= gap) && isExtreme(energy, time, radius)) {
                times[count++] = time;
            }
        }
        return Arrays.copyOf(times, count);
    }

    /** Of equal neighbours, as on a saturated sensor, only the first counts. */
    private boolean isExtreme(float[] energy, int time, int radius) {
        float direction = Math.signum(energy[time] - energy[time - 1]);
        for (int other = Math.max(0, time - radius); other <= Math.min(length - 1, time + radius); other++) {
            if (direction * (energy[time] - energy[other]) < 0) {
                return false;
            }
        }
        return direction != 0;
    }

    /** The period of the energy's strongest frequency, from 1 sample to half the window. */
    public int period() {
        float[] spectrum = energy(ENERGY.get(length));
        if (isStill(spectrum)) {
            return samples(STILL_PERIOD_S, rateHz, length / 2);
        }

        TRANSFORMS.computeIfAbsent(length, FloatFFT_1D::new).realForward(spectrum);
        int strongest = 1;
        for (int bin = 2; bin <= length / 2; bin++) {
            if (power(spectrum, bin) > power(spectrum, strongest)) {
                strongest = bin;
            }
        }
        return Math.min(length / 2, Math.round((float) length / strongest));
    }

    /** JTransforms packs the one value that does not fit at the end into index 1. */
    private float power(float[] spectrum, int bin) {
        float real = 2 * bin < length ? spectrum[2 * bin] : 0;
        float imaginary = spectrum[2 * bin + 1 < length ? 2 * bin + 1 : 1];
        return real * real + imaginary * imaginary;
    }
}
