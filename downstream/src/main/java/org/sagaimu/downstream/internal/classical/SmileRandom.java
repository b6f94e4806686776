package org.sagaimu.downstream.internal.classical;

import smile.math.MathEx;

/** Seeds the generator that Smile draws from on the calling thread. */
final class SmileRandom {
    private SmileRandom() {}

    /** Smile's own method also changes static state without a lock, and can throw when two threads call it at once. */
    static synchronized void seed(long seed) {
        MathEx.setSeed(seed);
    }
}
