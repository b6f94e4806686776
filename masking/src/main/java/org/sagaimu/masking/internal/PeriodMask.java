package org.sagaimu.masking.internal;

import java.util.Random;
import org.sagaimu.spi.Mask;
import org.sagaimu.spi.Window;

/** Hides all axes for one main period (the Saga paper, section IV-E). */
public record PeriodMask() implements Mask {
    @Override
    public String name() {
        return "period";
    }

    @Override
    public void hide(Window window, double coverage, Random random, boolean[] hidden) {
        Units.hide(
                Units.even(new Periodicity(window).period(), window.length()),
                window.length(),
                coverage,
                random,
                hidden);
        Units.copyToAllChannels(window, hidden);
    }
}
