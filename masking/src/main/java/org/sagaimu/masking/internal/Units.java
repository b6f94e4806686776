package org.sagaimu.masking.internal;

import java.util.Arrays;
import java.util.Random;
import org.sagaimu.spi.Window;

/** Hides whole units, such as axes or periods, until a share of the values is hidden. A mask is never empty or full. */
final class Units {
    private Units() {}

    /** The boundaries of consecutive units of {@code step} values each. */
    static int[] even(int step, int size) {
        int[] cuts = new int[size / step + 1];
        Arrays.setAll(cuts, cut -> cut * step);
        return cuts;
    }

    /** Hides units among the first {@code size} values, at random and without repeats. Neighbouring cuts bound a unit. */
    static void hide(int[] cuts, int size, double coverage, Random random, boolean[] hidden) {
        int wanted = share(coverage, size);
        int units = cuts.length - 1;
        int[] order = new int[units];
        Arrays.setAll(order, unit -> unit);
        int count = 0;
        for (int left = units; left > 0 && count < wanted; left--) {
            int pick = random.nextInt(left);
            int unit = order[pick];
            order[pick] = order[left - 1];
            count = fill(hidden, cuts[unit], cuts[unit + 1], count, size);
        }
        // What lies outside the cuts is only part of a unit, so it is the last resort.
        if (count < wanted) {
            count = fill(hidden, cuts[units], size, count, size);
        }
        if (count < wanted) {
            fill(hidden, 0, cuts[0], count, size);
        }
    }

    /** Hides a range unless that would leave nothing visible, and returns the new count. */
    private static int fill(boolean[] hidden, int from, int to, int count, int size) {
        if (count + to - from == size) {
            return count;
        }
        Arrays.fill(hidden, from, to, true);
        return count + to - from;
    }

    /** A share of {@code size}, rounded up, that is neither nothing nor all. */
    static int share(double share, int size) {
        return Math.max(1, Math.min(size - 1, (int) Math.ceil(share * size - 1e-9)));
    }

    /** Copies the first channel's mask to the others. */
    static void copyToAllChannels(Window window, boolean[] hidden) {
        for (int channel = 1; channel < window.channels(); channel++) {
            System.arraycopy(hidden, 0, hidden, channel * window.length(), window.length());
        }
    }
}
