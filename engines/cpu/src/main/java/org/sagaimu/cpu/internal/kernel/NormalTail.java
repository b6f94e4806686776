package org.sagaimu.cpu.internal.kernel;

/** The upper tail of the standard normal distribution, within 7.5e-8 (Abramowitz and Stegun, 26.2.17). */
final class NormalTail {
    /** The density at zero. */
    static final float PEAK = (float) (1 / Math.sqrt(2 * Math.PI));

    static final float P = 0.2316419f;
    static final float B1 = (float) 0.319381530;
    static final float B2 = (float) -0.356563782;
    static final float B3 = (float) 1.781477937;
    static final float B4 = (float) -1.821255978;
    static final float B5 = (float) 1.330274429;

    private NormalTail() {}

    /** The tail beyond {@code x >= 0}, divided by the density at {@code x}. */
    static float ratio(float x) {
        float t = 1 / (1 + P * x);
        return t * (B1 + t * (B2 + t * (B3 + t * (B4 + t * B5))));
    }
}
