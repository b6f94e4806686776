package org.sagaimu.masking.internal;

import java.util.Random;
import org.sagaimu.spi.Mask;
import org.sagaimu.spi.Window;

/**
 * Hides all axes between two neighbouring key points (the Saga paper, section IV-D). With fewer than two key points, the
 * sub-periods are consecutive pieces of 0.25 s.
 *
 * @param keyPointRadiusS a key point is the extreme within this time on each side: {@code w} of equation 1
 * @param keyPointGapS the least time from one key point to the next: {@code d} of equation 2
 */
public record SubPeriodMask(double keyPointRadiusS, double keyPointGapS) implements Mask {
    /** From the peak to the valley of a walking step. */
    private static final double FALLBACK_S = 0.25;

    /** A walking step takes about 0.5 s, so these times keep its peak and its valley and drop the ripples. */
    public SubPeriodMask() {
        this(0.15, 0.2);
    }

    @Override
    public String name() {
        return "sub-period";
    }

    @Override
    public void hide(Window window, double coverage, Random random, boolean[] hidden) {
        int length = window.length();
        int[] keyPoints = new Periodicity(window).keyPoints(keyPointRadiusS, keyPointGapS);
        int[] cuts = keyPoints.length >= 2
                ? keyPoints
                : Units.even(Periodicity.samples(FALLBACK_S, window.rateHz(), length / 2), length);
        Units.hide(cuts, length, coverage, random, hidden);
        Units.copyToAllChannels(window, hidden);
    }
}
