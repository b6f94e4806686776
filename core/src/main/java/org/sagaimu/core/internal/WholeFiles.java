package org.sagaimu.core.internal;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.sagaimu.data.BadInputException;

/** Reads or removes a file at once, and refuses by name where that fails. */
public final class WholeFiles {
    private static final long MAX_BYTES = 1L << 29;

    private WholeFiles() {}

    /** Makes something of a file's bytes. */
    public interface Reading<T> {
        T from(InputStream in) throws IOException;
    }

    public static byte[] bytes(Path file) {
        return read(file, in -> {
            if (Files.size(file) > MAX_BYTES) {
                throw new BadInputException(
                        file.toString(),
                        "at over 512 MB it is no model or settings file",
                        "Check the order of the arguments");
            }
            return in.readAllBytes();
        });
    }

    /** Streams a file of any size. */
    public static <T> T read(Path file, Reading<T> reading) {
        if (!Files.isRegularFile(file)) {
            String cause = Files.isDirectory(file) ? "this is a folder" : "there is no such file";
            throw new BadInputException(file.toString(), cause, "Give the path of the file");
        }
        try (InputStream in = Files.newInputStream(file)) {
            return reading.from(in);
        } catch (IOException e) {
            throw new BadInputException(
                    file.toString(), "it cannot be read (" + IoFailures.reason(e) + ")", "Check its permissions");
        }
    }

    /** Whether both paths lead to one existing file, also through links. */
    public static boolean same(Path one, Path other) {
        try {
            return Files.exists(one) && Files.isSameFile(one, other);
        } catch (IOException missing) {
            return false;
        }
    }

    public static void delete(Path file) {
        try {
            Files.deleteIfExists(file);
        } catch (IOException e) {
            throw new BadInputException(
                    file.toString(), "it cannot be removed (" + IoFailures.reason(e) + ")", "Check its permissions");
        }
    }

    /** Renames a file in one step, in place of any file of the new name. */
    public static void move(Path file, Path to) {
        try {
            Files.move(file, to, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new BadInputException(
                    to.toString(), "it cannot be replaced (" + IoFailures.reason(e) + ")", "Check its permissions");
        }
    }

    /** A file's name, size and time of change, which tell cheaply whether it is still the same. */
    public static String stamp(String path) {
        File file = new File(path);
        return path + " " + file.length() + " " + file.lastModified();
    }

    /** An existing file's own path, without links. */
    public static Path realPath(Path file) {
        try {
            return file.toRealPath();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
