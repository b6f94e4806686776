package org.sagaimu.data.internal.read;

import java.util.stream.IntStream;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.signal.Samples;

/** Adds recorded gravity to acceleration that lacks it. The two may come from different files, in any pieces. */
final class GravitySum {
    /** Gravity from further away in time is not added, which leaves a gap. */
    private static final double FURTHEST_S = 0.25;

    private Samples motion = Samples.NONE;
    private Samples gravity = Samples.NONE;

    /** Takes a piece of either part, and returns the sums that are now certain. */
    Samples add(Samples piece, boolean isGravity) {
        if (isGravity) {
            gravity = gravity.followedBy(piece);
        } else {
            motion = motion.followedBy(piece);
        }
        double[] known = gravity.timesS();
        int count = 0;
        int at = 0;
        float[][] sums = new float[Sensor.AXES][motion.size()];
        for (;
                known.length > 0 && count < motion.size() && motion.timesS()[count] <= known[known.length - 1];
                count++) {
            double time = motion.timesS()[count];
            while (at + 1 < known.length && known[at + 1] - time <= time - known[at]) {
                at++;
            }
            for (int axis = 0; axis < Sensor.AXES; axis++) {
                sums[axis][count] = Math.abs(known[at] - time) > FURTHEST_S
                        ? Float.NaN
                        : motion.axes()[axis][count] + gravity.axes()[axis][at];
            }
        }
        Samples certain = Samples.complete(
                motion.timesS(), sums, IntStream.range(0, count).toArray());
        motion = motion.part(count, motion.size());
        gravity = gravity.part(at, gravity.size());
        return certain;
    }
}
