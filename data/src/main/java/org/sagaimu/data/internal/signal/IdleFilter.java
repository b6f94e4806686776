package org.sagaimu.data.internal.signal;

import java.util.BitSet;
import org.sagaimu.core.internal.Warnings;

/**
 * Drops the rows that stand in for the readings of an idle device, which leaves a gap: zeros, since an accelerometer that
 * feels gravity never reads exactly zero for long, and copies of the last reading. The result does not depend on the
 * pieces in which the samples arrive.
 */
public final class IdleFilter {
    private static final double MIN_ZEROS_S = 0.25;
    /** Devices sleep for whole seconds. */
    private static final double MIN_COPIES_S = 0.9;

    private static final double MIN_SUSPECT_COPIES_S = 10;

    private final boolean dropsCopies;
    /** Rows at the end of the input so far, which are too few to judge. */
    private Samples held = Samples.NONE;

    private final float[] reading = {Float.NaN, Float.NaN, Float.NaN};
    private double readingS;
    private long readings;
    private boolean idle;
    private long dropped;
    private long suspect;

    /**
     * A coarse sensor at rest repeats itself too, so long runs of copies are only reported, unless {@code dropsCopies}
     * says that the file's writer fills gaps with them.
     */
    public IdleFilter(boolean dropsCopies) {
        this.dropsCopies = dropsCopies;
    }

    /** Whether acceleration in g that starts with these samples may be filtered. Without gravity, zero is a reading. */
    public static boolean suits(Samples first) {
        return !(first.where(row -> !first.isZero(row)).steadyNorm() < 1.0 / 3);
    }

    /** Takes the next samples, and returns those that are now known to be readings. */
    public Samples filter(Samples next) {
        Samples samples = held.size() == 0 ? next : held.followedBy(next);
        BitSet removed = new BitSet();
        int firstDoubtful = 0;
        for (int row = 0; row < samples.size(); row++) {
            boolean zero = samples.isZero(row);
            boolean copy = !zero && repeats(samples, row);
            if (!zero && !(copy && dropsCopies)) {
                suspect += copy && samples.timesS()[row] - readingS >= MIN_SUSPECT_COPIES_S ? 1 : 0;
                firstDoubtful = row + 1;
                idle = false;
            } else if (idle
                    || samples.timesS()[row] - samples.timesS()[firstDoubtful] >= (zero ? MIN_ZEROS_S : MIN_COPIES_S)) {
                removed.set(firstDoubtful, row + 1);
                firstDoubtful = row + 1;
                idle = true;
            }
        }
        dropped += removed.cardinality();
        held = samples.part(firstDoubtful, samples.size());
        removed.set(firstDoubtful, samples.size());
        return removed.isEmpty() ? samples : samples.where(row -> !removed.get(row));
    }

    /** Whether a row copies the latest reading, in a signal that has changed before. If it differs, it becomes that reading. */
    private boolean repeats(Samples samples, int row) {
        boolean same = true;
        for (int axis = 0; axis < reading.length; axis++) {
            same &= reading[axis] == samples.axes()[axis][row];
            reading[axis] = samples.axes()[axis][row];
        }
        if (!same) {
            readings++;
            readingS = samples.timesS()[row];
        }
        return same && readings > 2;
    }

    /** Returns the samples that were held back, as nothing will continue them. */
    public Samples flush() {
        Samples rest = held;
        held = Samples.NONE;
        idle = false;
        return rest;
    }

    /** Counts what was dropped, and what may have had to be. */
    public void report(Warnings warnings, String place) {
        warnings.count(
                place,
                "rows of zeros" + (dropsCopies ? " or of a repeated reading" : "") + " dropped, as from an idle device",
                dropped);
        warnings.count(
                place,
                "rows kept that repeat a reading of over 10 s before exactly; remove them if the device was asleep",
                suspect);
    }
}
