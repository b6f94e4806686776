package org.sagaimu.readers.internal.simulate;

import java.util.List;
import java.util.Random;
import org.sagaimu.data.internal.Background;

/**
 * How an activity moves the body.
 *
 * @param cadenceHz steps a second; at rest, the pace of swaying
 * @param bounceG the vertical acceleration of a step
 * @param swing the limbs' swing, as a multiple of walking's
 * @param impact the ratio of each harmonic to the one before: how hard the foot lands
 * @param skew the phase by which each harmonic trails the one before
 * @param bend how far the limbs are bent, from 0 upright to 1 seated
 */
record Activity(String name, double cadenceHz, double bounceG, double swing, double impact, double skew, double bend) {
    /** The stairs are close to walking, and sitting to standing, on purpose. */
    static final List<Activity> NAMED = List.of(
            new Activity("sitting", 0.4, 0.012, 0.03, 0.1, 0, 1),
            new Activity("standing", 0.7, 0.02, 0.05, 0.1, 0, 0),
            new Activity("walking", 1.85, 0.28, 1, 0.4, 0.6, 0.05),
            new Activity("upstairs", 1.6, 0.26, 0.95, 0.2, 2.0, 0.25),
            new Activity("downstairs", 1.95, 0.36, 0.75, 0.65, -0.9, 0.12),
            new Activity("jogging", 2.65, 0.75, 1.35, 0.45, 0.2, 0.2));

    /** A new motion of the background class: livelier than rest, slower than gait, and in any posture. */
    static Activity other(Random random) {
        return new Activity(
                Background.NAME,
                random.nextDouble(0.3, 1.4),
                random.nextDouble(0.04, 0.2),
                random.nextDouble(0.15, 1.3),
                random.nextDouble(0.1, 0.7),
                random.nextDouble(-Math.PI, Math.PI),
                random.nextDouble(-0.2, 1.1));
    }
}
