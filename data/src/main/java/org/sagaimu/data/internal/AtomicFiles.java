package org.sagaimu.data.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.UUID;
import org.sagaimu.data.BadInputException;

/** Writes files so that a kill or a full disk leaves the old content or the new, never a part. */
public final class AtomicFiles {
    private AtomicFiles() {}

    public static void requireFree(Path file, boolean overwrite) {
        if (Files.exists(file) && !overwrite) {
            throw new BadInputException(
                    file.toString(), "this file exists", "Choose another name, or add --overwrite to replace it");
        }
    }

    /** Writes UTF-8. */
    public static void write(Path file, String text) {
        write(file, text.getBytes(StandardCharsets.UTF_8));
    }

    /** Creates the missing parent folders, too. */
    public static void write(Path file, byte[] bytes) {
        if (Files.isDirectory(file)) {
            throw new BadInputException(file.toString(), "it is a folder", "Name a file to write");
        }
        // Not Files.createTempFile, whose owner-only permissions would survive the move.
        Path folder = Objects.requireNonNull(file.toAbsolutePath().getParent());
        Path temporary = folder.resolve("." + UUID.randomUUID() + ".tmp");
        try {
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            try {
                writeToDisk(temporary, ByteBuffer.wrap(bytes));
                Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(temporary);
            }
        } catch (IOException e) {
            throw new BadInputException(
                    file.toString(),
                    "it cannot be written (" + IoFailures.reason(e) + ")",
                    "Choose a folder that you may write to and that has room");
        }
    }

    private static void writeToDisk(Path file, ByteBuffer bytes) throws IOException {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            while (bytes.hasRemaining()) {
                channel.write(bytes);
            }
            channel.force(true);
        }
    }
}
