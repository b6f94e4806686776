package org.sagaimu.experiments.internal;

import org.sagaimu.core.internal.Sha256;

/** The name that a grid stores something under. */
final class ResultKey {
    private ResultKey() {}

    /** From all that decides it. */
    static String of(String... parts) {
        return Sha256.hex(String.join("\n", parts)).substring(0, 20);
    }
}
