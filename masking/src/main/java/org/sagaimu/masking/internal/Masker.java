package org.sagaimu.masking.internal;

import java.util.Arrays;
import java.util.Random;
import org.sagaimu.data.internal.Sensor;

/**
 * Draws the four masks of the Saga paper's section IV. A mask is never empty and never full.
 *
 * <p>Windows and masks are {@code [channel][time]}; the first three channels give the energy, and are expected in g.
 * The paper leaves three cases open:
 *
 * <ul>
 *   <li>A still window, whose magnitude varies by less than 0.05 g, has no key points, and a period of 1 s.
 *   <li>With fewer than two key points, sub-periods are consecutive pieces of 0.25 s.
 *   <li>A period longer than half the window is cut to half the window.
 * </ul>
 *
 * <p>A masker reuses its buffers: use one a thread.
 */
public final class Masker {
    /** The spans of LIMU-BERT, which section IV-C follows. */
    private static final double POINT_COVERAGE = 0.15;

    private static final double SPAN_END_PROBABILITY = 0.2;
    private static final int LONGEST_SPAN = 10;

    /** From the peak to the valley of a walking step. */
    private static final double FALLBACK_SUB_PERIOD_S = 0.25;

    private final int channels;
    private final int length;
    private final double coverage;
    private final int fallbackSubPeriod;
    private final Periodicity rhythm;

    /** Ascending positions in the mask; each neighbouring pair bounds a unit that may be drawn. */
    private final int[] cuts;

    private final int[] order;

    public Masker(int channels, int length, double rateHz, MaskSettings settings) {
        if (channels < Sensor.AXES || length < 2) {
            throw new IllegalArgumentException("Cannot mask " + channels + " channels of " + length + " samples");
        }
        this.channels = channels;
        this.length = length;
        this.coverage = settings.coverage();
        this.fallbackSubPeriod = Periodicity.samples(FALLBACK_SUB_PERIOD_S, rateHz, length / 2);
        this.rhythm = new Periodicity(length, rateHz, settings);
        this.cuts = new int[Math.max(channels, length) + 1];
        this.order = new int[cuts.length];
    }

    /** Overwrites {@code mask} with true where a value is to be hidden, and returns how many are. */
    public int draw(MaskLevel level, float[] window, Random random, boolean[] mask) {
        int size = channels * length;
        Arrays.fill(mask, 0, size, false);
        return switch (level) {
            case SENSOR -> drawUnits(evenCuts(length, size), size, random, mask);
            case POINT -> onAllChannels(drawSpans(random, mask), mask);
            case SUB_PERIOD -> onAllChannels(drawUnits(subPeriodCuts(window), length, random, mask), mask);
            case PERIOD -> onAllChannels(drawUnits(evenCuts(period(window), length), length, random, mask), mask);
        };
    }

    /** The squared magnitude of acceleration at each time (section IV-A1). */
    public float[] energy(float[] window) {
        return rhythm.of(window).energy();
    }

    /** The peaks and valleys of the energy that pass equations 1 and 2, ascending. */
    public int[] keyPoints(float[] window) {
        return Arrays.copyOf(cuts, rhythm.of(window).keyPoints(cuts));
    }

    /** The period, in samples, of the energy's strongest frequency above zero (section IV-A2), or its fallback. */
    public int period(float[] window) {
        return rhythm.of(window).period();
    }

    private int subPeriodCuts(float[] window) {
        int count = rhythm.of(window).keyPoints(cuts);
        return count >= 2 ? count : evenCuts(fallbackSubPeriod, length);
    }

    private int evenCuts(int step, int size) {
        int count = size / step + 1;
        for (int cut = 0; cut < count; cut++) {
            cuts[cut] = cut * step;
        }
        return count;
    }

    /** Masks units among the first {@code size} values, at random and without repeats, until there are enough. */
    private int drawUnits(int cutCount, int size, Random random, boolean[] mask) {
        int wanted = share(coverage, size);
        int units = cutCount - 1;
        for (int unit = 0; unit < units; unit++) {
            order[unit] = unit;
        }
        int masked = 0;
        for (int left = units; left > 0 && masked < wanted; left--) {
            int pick = random.nextInt(left);
            int unit = order[pick];
            order[pick] = order[left - 1];
            masked = fill(mask, cuts[unit], cuts[unit + 1], masked, size);
        }
        // What lies outside the cuts is only part of a unit, so it is the last resort.
        if (masked < wanted) {
            masked = fill(mask, cuts[units], size, masked, size);
        }
        return masked < wanted ? fill(mask, 0, cuts[0], masked, size) : masked;
    }

    /** Masks a range unless that would leave nothing visible, and returns the new count. */
    private static int fill(boolean[] mask, int from, int to, int masked, int size) {
        if (masked + to - from == size) {
            return masked;
        }
        Arrays.fill(mask, from, to, true);
        return masked + to - from;
    }

    private int drawSpans(Random random, boolean[] mask) {
        int wanted = share(Math.max(POINT_COVERAGE, coverage), length);
        int masked = 0;
        while (masked < wanted) {
            int span = Math.min(spanLength(random), length - 1);
            int start = random.nextInt(length - span + 1);
            for (int time = start; time < start + span && masked < length - 1; time++) {
                masked += mask[time] ? 0 : 1;
                mask[time] = true;
            }
        }
        return masked;
    }

    /** Geometric, given that it is at most the longest: as the distribution has no memory, a remainder does that. */
    private static int spanLength(Random random) {
        int failures = 0;
        while (random.nextDouble() >= SPAN_END_PROBABILITY) {
            failures++;
        }
        return 1 + failures % LONGEST_SPAN;
    }

    /** A share of {@code size}, rounded up, that is neither nothing nor all. */
    private static int share(double share, int size) {
        return Math.max(1, Math.min(size - 1, (int) Math.ceil(share * size - 1e-9)));
    }

    /** Copies the first channel's mask to the others. */
    private int onAllChannels(int maskedSteps, boolean[] mask) {
        for (int channel = 1; channel < channels; channel++) {
            System.arraycopy(mask, 0, mask, channel * length, length);
        }
        return maskedSteps * channels;
    }
}
