package org.sagaimu.masking.internal;

import java.util.Random;
import org.sagaimu.spi.Mask;
import org.sagaimu.spi.Window;

/** Hides whole axes (the Saga paper, section IV-B). */
public record SensorMask() implements Mask {
    @Override
    public String name() {
        return "sensor";
    }

    @Override
    public void hide(Window window, double coverage, Random random, boolean[] hidden) {
        Units.hide(Units.even(window.length(), hidden.length), hidden.length, coverage, random, hidden);
    }
}
