package org.sagaimu.masking.internal;

import org.sagaimu.spi.Window;

/** A window over an array, {@code [channel][time]}. */
public record ArrayWindow(float[] values, int length, double rateHz) implements Window {
    @Override
    public int channels() {
        return values.length / length;
    }

    @Override
    public float value(int channel, int time) {
        return values[channel * length + time];
    }
}
