package org.sagaimu.core.internal;

/** Derives independent random streams from one seed, so that no result depends on the order that work is done in. */
public final class Seeds {
    private Seeds() {}

    /** SplitMix64's output function (Steele, Lea and Flood 2014). */
    public static long derive(long seed, long stream) {
        long z = seed + 0x9E3779B97F4A7C15L * (stream + 1);
        z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
        z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
        return z ^ (z >>> 31);
    }

    public static long derive(long seed, String stream) {
        return derive(seed, stream.hashCode());
    }
}
