package org.sagaimu.core.internal;

import java.util.Random;

/** Independent random streams from one seed. */
public final class Randoms {
    private Randoms() {}

    /** Mixes with SplitMix64's output function, because {@link Random} starts alike from neighbouring seeds. */
    public static Random of(long seed, String stream) {
        long z = seed + 0x9E3779B97F4A7C15L * stream.hashCode();
        z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
        z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
        return new Random(z ^ (z >>> 31));
    }
}
