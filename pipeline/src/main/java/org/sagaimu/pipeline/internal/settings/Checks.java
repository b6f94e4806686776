package org.sagaimu.pipeline.internal.settings;

/** Checks the values of an options record. {@link Overrides} adds where a refused value came from. */
final class Checks {
    private Checks() {}

    static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
