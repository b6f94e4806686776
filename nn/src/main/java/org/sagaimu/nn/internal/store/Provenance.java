package org.sagaimu.nn.internal.store;

import java.nio.file.Path;
import java.util.List;
import org.sagaimu.core.internal.Sha256;
import org.sagaimu.core.internal.WholeFiles;
import org.sagaimu.data.internal.SampleSketch;

/**
 * Where a model or backbone came from. It holds no time and no thread count, so equal runs write equal files.
 *
 * @param data the dataset's fingerprint
 * @param trainingPart a fingerprint of which of its windows were trained on
 * @param settings the resolved settings, as TOML
 * @param samples a {@link SampleSketch} of the windows that were trained on; empty if they are unknown
 * @param parents the files whose weights or predictions it was built on
 */
public record Provenance(
        String data,
        String trainingPart,
        String settings,
        long seed,
        String product,
        String java,
        String samples,
        List<Parent> parents) {
    /** A backbone, teacher or encoder, by the name and the SHA-256 of its file. */
    public record Parent(String role, String file, String sha256) {
        /** Reads the file. */
        public static Parent of(String role, Path file) {
            return new Parent(role, String.valueOf(file.getFileName()), Sha256.hex(WholeFiles.bytes(file)));
        }
    }
}
