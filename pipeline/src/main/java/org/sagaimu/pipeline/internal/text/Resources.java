package org.sagaimu.pipeline.internal.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;

/** Text that ships inside the product. */
public final class Resources {
    private Resources() {}

    public static String text(String name) {
        try (InputStream in = Resources.class.getResourceAsStream("/org/sagaimu/" + name)) {
            return new String(Objects.requireNonNull(in, name).readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static String version() {
        return text("version.txt").strip();
    }

    /** The JVM's options for the CPU engine, without a choice of garbage collector, of which a second stops a JVM. */
    public static List<String> engineOptions() {
        return text("jvm.options")
                .lines()
                .filter(line -> line.startsWith("-") && !line.endsWith("GC"))
                .toList();
    }
}
