package org.sagaimu.masking.internal;

import java.util.Random;
import org.sagaimu.spi.Mask;
import org.sagaimu.spi.Window;

/** Hides short spans on all axes (the Saga paper, section IV-C), with the span lengths of LIMU-BERT (Xu et al. 2021). */
public record PointMask() implements Mask {
    private static final double MIN_COVERAGE = 0.15;
    private static final double SPAN_END_PROBABILITY = 0.2;
    private static final int LONGEST_SPAN = 10;

    @Override
    public String name() {
        return "point";
    }

    @Override
    public void hide(Window window, double coverage, Random random, boolean[] hidden) {
        int length = window.length();
        int wanted = Units.share(Math.max(MIN_COVERAGE, coverage), length);
        int count = 0;
        while (count < wanted) {
            int span = Math.min(spanLength(random), length - 1);
            int start = random.nextInt(length - span + 1);
            for (int time = start; time < start + span && count < length - 1; time++) {
                count += hidden[time] ? 0 : 1;
                hidden[time] = true;
            }
        }
        Units.copyToAllChannels(window, hidden);
    }

    /** Geometric, given that it is at most the longest: as the distribution has no memory, a remainder does that. */
    private static int spanLength(Random random) {
        int failures = 0;
        while (random.nextDouble() >= SPAN_END_PROBABILITY) {
            failures++;
        }
        return 1 + failures % LONGEST_SPAN;
    }
}
