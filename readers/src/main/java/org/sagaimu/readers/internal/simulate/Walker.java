package org.sagaimu.readers.internal.simulate;

import java.util.Random;

/**
 * One user's way of moving. The first four are multiples of the activity's own values.
 *
 * @param skew added to the activity's phase between harmonics
 * @param limp how much stronger one step is than the other
 * @param roll the sideways sway
 */
record Walker(double pace, double vigour, double swing, double impact, double skew, double limp, double roll) {
    static Walker draw(Random random) {
        return new Walker(
                around(random, 0.08),
                around(random, 0.18),
                around(random, 0.18),
                around(random, 0.15),
                0.35 * random.nextGaussian(),
                0.15 * random.nextGaussian(),
                around(random, 0.35));
    }

    private static double around(Random random, double spread) {
        return Math.exp(spread * random.nextGaussian());
    }
}
