package org.sagaimu.pretrain.internal.feature;

import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas;
import org.sagaimu.data.BadInputException;

/**
 * Loads the native library under Smile's matrices, and keeps it to the calling thread. Left alone, it would use every
 * core whatever {@code --threads} says, and its rounding would depend on the number of cores.
 */
public final class OpenBlas {
    private static boolean loaded;

    private OpenBlas() {}

    /**
     * Call this before the first product or decomposition. Later calls do nothing.
     *
     * @throws BadInputException if the library does not load on this machine
     */
    public static synchronized void load() {
        if (loaded) {
            return;
        }
        try {
            openblas.blas_set_num_threads(1);
            Loader.load(openblas.class);
        } catch (LinkageError failure) {
            throw new BadInputException(
                    "OpenBLAS",
                    "its native library does not load on " + Loader.Detector.getPlatform() + " (" + failure + ")",
                    "Use a Saga that was built for this system, and check that programs may be written to and run"
                            + " from ~/.javacpp, or name another folder with"
                            + " JAVA_OPTS=-Dorg.bytedeco.javacpp.cachedir=FOLDER");
        }
        loaded = true;
    }
}
