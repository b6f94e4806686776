package org.sagaimu.masking.internal;

import org.jtransforms.fft.FloatFFT_1D;

/** The energy of one window, and the key points and main period in it (section IV-A). Reuses its buffers. */
final class Periodicity {
    /** A window whose acceleration varies less than this in magnitude is still: its extremes are only noise. */
    private static final double STILL_G = 0.05;

    /** About one stride. */
    private static final double STILL_PERIOD_S = 1;

    private final int length;
    private final int radius;
    private final int gap;
    private final int stillPeriod;
    private final FloatFFT_1D fft;
    private final float[] energy;
    private final float[] spectrum;
    private boolean still;

    Periodicity(int length, double rateHz, MaskSettings settings) {
        this.length = length;
        this.radius = samples(settings.keyPointRadiusS(), rateHz, length);
        this.gap = samples(settings.keyPointGapS(), rateHz, length);
        this.stillPeriod = samples(STILL_PERIOD_S, rateHz, length / 2);
        this.fft = new FloatFFT_1D(length);
        this.energy = new float[length];
        this.spectrum = new float[length];
    }

    /** A duration as 1 to {@code most} samples. */
    static int samples(double seconds, double rateHz, int most) {
        return (int) Math.max(1, Math.min(most, Math.round(seconds * rateHz)));
    }

    /** Takes up a window, {@code [channel][time]}. */
    Periodicity of(float[] window) {
        float least = Float.POSITIVE_INFINITY;
        float most = 0;
        for (int time = 0; time < length; time++) {
            float x = window[time];
            float y = window[length + time];
            float z = window[2 * length + time];
            energy[time] = x * x + y * y + z * z;
            least = Math.min(least, energy[time]);
            most = Math.max(most, energy[time]);
        }
        still = Math.sqrt(most) - Math.sqrt(least) < STILL_G;
        return this;
    }

    float[] energy() {
        return energy.clone();
    }

    /** Writes the key points in ascending order and returns their number. The window's two ends are never any. */
    int keyPoints(int[] into) {
        int count = 0;
        for (int time = 1; !still && time < length - 1; time++) {
            if ((count == 0 || time - into[count - 1] >= gap) && isExtreme(time)) {
                into[count++] = time;
            }
        }
        return count;
    }

    /** Of equal neighbours, as on a saturated sensor, only the first counts. */
    private boolean isExtreme(int time) {
        float direction = Math.signum(energy[time] - energy[time - 1]);
        for (int other = Math.max(0, time - radius); other <= Math.min(length - 1, time + radius); other++) {
            if (direction * (energy[time] - energy[other]) < 0) {
                return false;
            }
        }
        return direction != 0;
    }

    /** The main period in samples, from 1 to half the window. */
    int period() {
        if (still) {
            return stillPeriod;
        }
        System.arraycopy(energy, 0, spectrum, 0, length);
        fft.realForward(spectrum);
        int strongest = 1;
        for (int bin = 2; bin <= length / 2; bin++) {
            if (power(bin) > power(strongest)) {
                strongest = bin;
            }
        }
        return Math.min(length / 2, Math.round((float) length / strongest));
    }

    /** JTransforms packs the one value that does not fit at the end into index 1. */
    private float power(int bin) {
        float real = 2 * bin < length ? spectrum[2 * bin] : 0;
        float imaginary = spectrum[2 * bin + 1 < length ? 2 * bin + 1 : 1];
        return real * real + imaginary * imaginary;
    }
}
