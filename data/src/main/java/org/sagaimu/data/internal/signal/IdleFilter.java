package org.sagaimu.data.internal.signal;

import java.util.BitSet;

/**
 * Drops the rows of zeros that an idle device writes, which leaves a gap. An accelerometer that feels gravity never
 * reads exactly zero for long. The result does not depend on the pieces in which the samples arrive.
 */
public final class IdleFilter {
    public static final String WARNING = "rows of zeros dropped, as from an idle device";
    private static final double SHORTEST_IDLE_S = 0.25;

    /** Zeros at the end of the input so far, which are too few to judge. */
    private Samples held = Samples.NONE;

    private boolean idle;
    private long dropped;

    /** Whether acceleration in g that starts with these samples may be filtered. Without gravity, zero is a reading. */
    public static boolean suits(Samples first) {
        return !(first.where(row -> !first.isZero(row)).steadyNorm() < 1.0 / 3);
    }

    /** Takes the next samples, and returns those that are now known to be readings. */
    public Samples filter(Samples next) {
        Samples samples = held.size() == 0 ? next : held.followedBy(next);
        BitSet removed = new BitSet();
        int firstZero = 0;
        for (int row = 0; row < samples.size(); row++) {
            if (!samples.isZero(row)) {
                firstZero = row + 1;
                idle = false;
            } else if (idle || samples.timesS()[row] - samples.timesS()[firstZero] >= SHORTEST_IDLE_S) {
                removed.set(firstZero, row + 1);
                firstZero = row + 1;
                idle = true;
            }
        }
        dropped += removed.cardinality();
        held = samples.part(firstZero, samples.size());
        removed.set(firstZero, samples.size());
        return removed.isEmpty() ? samples : samples.where(row -> !removed.get(row));
    }

    /** Returns the samples that were held back, as nothing will continue them. */
    public Samples flush() {
        Samples rest = held;
        held = Samples.NONE;
        idle = false;
        return rest;
    }

    public long dropped() {
        return dropped;
    }
}
