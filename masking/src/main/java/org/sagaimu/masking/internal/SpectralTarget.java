package org.sagaimu.masking.internal;

import org.jtransforms.fft.FloatFFT_1D;

/**
 * The regression target of the spectrum loss, as values of about unit size: each channel's mean, and the logarithm of its power
 * in eight bands that widen with frequency. It reuses its buffers: use one a thread.
 */
public final class SpectralTarget {
    /** In sixtieths of the Nyquist frequency. */
    private static final int[] EDGES = {1, 4, 7, 10, 14, 20, 28, 40, 60};

    private final FloatFFT_1D fft;
    private final float[] spectrum;

    public SpectralTarget(int length) {
        fft = new FloatFFT_1D(length);
        spectrum = new float[length];
    }

    public static int size(int channels) {
        return channels * EDGES.length;
    }

    /** From {@code window[channel][time]} to {@code into[channel][mean, bands]}. */
    public void write(float[] window, float[] into) {
        int length = spectrum.length;
        for (int channel = 0; channel < window.length / length; channel++) {
            System.arraycopy(window, channel * length, spectrum, 0, length);
            fft.realForward(spectrum);
            into[channel * EDGES.length] = 2 * spectrum[0] / length;
            for (int band = 1; band < EDGES.length; band++) {
                double squares = 0;
                for (int i = 2 * bin(band - 1); i < 2 * bin(band); i++) {
                    squares += spectrum[i] * spectrum[i];
                }
                into[channel * EDGES.length + band] = (float) (Math.log(2 * squares / length / length + 1e-7) / 3 + 2);
            }
        }
    }

    private int bin(int edge) {
        return Math.max(1, EDGES[edge] * (spectrum.length / 2) / 60);
    }
}
