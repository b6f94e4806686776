package org.sagaimu.readers.internal;

import java.util.stream.IntStream;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.signal.Samples;

/** Adds recorded gravity to acceleration that lacks it. The two may come from different files, in any pieces. */
final class GravitySum {
    /** Gravity from further away in time is not added, which leaves a gap. */
    private static final double FURTHEST_S = 0.25;

    private Samples motion = Samples.NONE;
    private Samples gravity = Samples.NONE;

    /** The mean of acceleration's component along the gravity of the same moment; NaN if they share no moment. */
    static double meanAlong(Samples acc, Samples gravity) {
        double[] known = gravity.timesS();
        double sum = 0;
        int count = 0;
        for (int row = 0, at = 0; row < acc.size(); row++) {
            at = nearest(known, at, acc.timesS()[row]);
            if (Math.abs(known[at] - acc.timesS()[row]) <= FURTHEST_S && !gravity.isZero(at)) {
                for (int axis = 0; axis < Sensor.AXES; axis++) {
                    sum += acc.axes()[axis][row] * (gravity.axes()[axis][at] / gravity.norm(at));
                }
                count++;
            }
        }
        return sum / count;
    }

    private static int nearest(double[] times, int from, double time) {
        int at = from;
        while (at + 1 < times.length && times[at + 1] - time <= time - times[at]) {
            at++;
        }
        return at;
    }

    /** Forgets what waits for the other part from before a time, as that will not come. */
    void discardBefore(double timeS) {
        Samples waiting = motion;
        Samples known = gravity;
        motion = waiting.where(row -> waiting.timesS()[row] >= timeS);
        gravity = known.where(row -> known.timesS()[row] >= timeS);
    }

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
            at = nearest(known, at, time);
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
