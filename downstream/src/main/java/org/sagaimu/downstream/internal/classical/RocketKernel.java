package org.sagaimu.downstream.internal.classical;

import java.nio.FloatBuffer;

/**
 * One of MiniRocket's convolutions: nine taps of weight -1, three of which are 2, summed over some channels.
 *
 * @param taps a bit for each tap of weight 2
 * @param channels a bit for each channel
 * @param padded whether outputs that touch the zero padding count
 */
record RocketKernel(int taps, int dilation, int channels, boolean padded, float[] biases) {
    static final int LENGTH = 9;

    float[] convolve(float[] window, int length) {
        float[] sum = new float[length];
        for (int channel = 0; channel * length < window.length; channel++) {
            if ((channels >> channel & 1) != 0) {
                for (int t = 0; t < length; t++) {
                    sum[t] += window[channel * length + t];
                }
            }
        }
        float[] output = new float[length];
        for (int tap = 0; tap < LENGTH; tap++) {
            int shift = (tap - LENGTH / 2) * dilation;
            float weight = (taps >> tap & 1) != 0 ? 2 : -1;
            for (int t = Math.max(0, -shift); t < Math.min(length, length - shift); t++) {
                output[t] += weight * sum[t + shift];
            }
        }
        return output;
    }

    /** Puts the share of outputs above each bias. */
    void addFeatures(float[] window, int length, FloatBuffer features) {
        float[] output = convolve(window, length);
        int margin = padded ? 0 : LENGTH / 2 * dilation;
        for (float bias : biases) {
            int above = 0;
            for (int t = margin; t < length - margin; t++) {
                // The sign bit, because a branch here would be mispredicted half the time.
                above += Float.floatToRawIntBits(bias - output[t]) >>> 31;
            }
            features.put((float) above / Math.max(1, length - 2 * margin));
        }
    }
}
