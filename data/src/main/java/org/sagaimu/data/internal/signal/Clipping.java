package org.sagaimu.data.internal.signal;

import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.sagaimu.data.internal.Sensor;

/** Notices a sensor that saturates: one whose axis stays at its most extreme value for several samples, again and again. */
final class Clipping {
    /** Just under the narrowest ranges of common sensors, 2 g and 125 deg/s. */
    private static final double NARROWEST_RANGE = 1.9;

    private static final int FEWEST_PLATEAUS = 5;

    /** For each axis, the highest value and then the lowest, negated. */
    private final float[] extremes = new float[2 * Sensor.AXES];

    private final int[] plateaus = new int[extremes.length];
    private final int[] heldFor = new int[extremes.length];

    void add(float[][] axes, int row) {
        for (int side = 0; side < extremes.length; side++) {
            float value = side % 2 == 0 ? axes[side / 2][row] : -axes[side / 2][row];
            if (value > extremes[side]) {
                extremes[side] = value;
                plateaus[side] = 0;
                heldFor[side] = 0;
            }
            heldFor[side] = value == extremes[side] ? heldFor[side] + 1 : 0;
            plateaus[side] += heldFor[side] == 2 ? 1 : 0;
        }
    }

    /** The value at which it saturates, in g or rad/s. */
    OptionalDouble limit() {
        return IntStream.range(0, extremes.length)
                .filter(side -> plateaus[side] >= FEWEST_PLATEAUS && extremes[side] >= NARROWEST_RANGE)
                .mapToDouble(side -> extremes[side])
                .max();
    }
}
