package org.sagaimu.core.internal;

import java.nio.file.Path;

/** Where downloads and windows beyond the heap go. */
public final class CacheFolder {
    private CacheFolder() {}

    public static Path path() {
        String own = System.getenv().getOrDefault("SAGA_CACHE", "");
        String shared = System.getenv().getOrDefault("XDG_CACHE_HOME", "");
        if (!own.isEmpty()) {
            return Path.of(own);
        }
        return shared.isEmpty() ? Path.of(System.getProperty("user.home"), ".cache", "saga") : Path.of(shared, "saga");
    }
}
