package org.sagaimu.pipeline.internal.text;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.sagaimu.core.internal.Sha256;

/** The name that a backbone, a search or a result is stored under. */
public final class FileKey {
    private FileKey() {}

    /** A hash of all that decides the file. Each part must print the same whenever its value is the same. */
    public static String of(Object... parts) {
        return Sha256.hex(Arrays.stream(parts).map(String::valueOf).collect(Collectors.joining("\n")))
                .substring(0, 20);
    }
}
