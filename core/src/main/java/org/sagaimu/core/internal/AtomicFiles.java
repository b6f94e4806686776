package org.sagaimu.core.internal;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Collection;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import org.sagaimu.data.BadInputException;

/** Writes files so that a kill or a full disk leaves the old content or the new, never a part. */
public final class AtomicFiles {
    /** A temporary file's name starts with this process's identifier.  A leftover may have only the random part. */
    private static final Pattern TEMPORARY =
            Pattern.compile("\\.(saga-\\p{XDigit}{8}-)?\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}\\.tmp");

    private static final String OWN_PREFIX =
            ".saga-" + UUID.randomUUID().toString().substring(0, 8) + "-";

    private AtomicFiles() {}

    /** Refuses an output that is one of the job's inputs, whatever the flags say. */
    public static void requireNoInput(Path file, Collection<Path> inputs) {
        if (Files.exists(file) && inputs.stream().anyMatch(input -> WholeFiles.same(input, file))) {
            throw new BadInputException(
                    file.toString(),
                    "this would replace the " + file.getFileName() + " that it reads",
                    "Write to another place");
        }
    }

    /** Refuses to replace a file unless that was asked for. */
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
        write(file, bytes, new FileAttribute<?>[0]);
    }

    /** Writes a file that only its owner can read, where the file system has such permissions. */
    public static void writePrivate(Path file, byte[] bytes) {
        if (file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            write(file, bytes, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        } else {
            write(file, bytes);
        }
    }

    private static void write(Path file, byte[] bytes, FileAttribute<?>... attributes) {
        if (Files.isDirectory(file)) {
            throw new BadInputException(file.toString(), "it is a folder", "Name a file to write");
        }
        // Not Files.createTempFile, whose owner-only permissions would survive the move.
        Path folder = Objects.requireNonNull(file.toAbsolutePath().getParent());
        Path temporary = folder.resolve(OWN_PREFIX + UUID.randomUUID() + ".tmp");
        try {
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            removeLeftovers(folder);
            try {
                writeAndMove(temporary, ByteBuffer.wrap(bytes), file, attributes);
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

    /** The lock tells other processes that the temporary file is still in use. */
    private static void writeAndMove(Path temporary, ByteBuffer bytes, Path file, FileAttribute<?>... attributes)
            throws IOException {
        try (FileChannel channel = FileChannel.open(
                temporary, Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE), attributes)) {
            lock(channel);
            while (bytes.hasRemaining()) {
                channel.write(bytes);
            }
            channel.force(true);
            Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
        }
    }

    /** Removes the temporary files of writers that were killed. One that is empty and new may not be locked yet. */
    private static synchronized void removeLeftovers(Path folder) {
        File[] leftovers = folder.toFile()
                .listFiles((parent, name) -> TEMPORARY.matcher(name).matches() && !name.startsWith(OWN_PREFIX));
        for (File leftover : leftovers == null ? new File[0] : leftovers) {
            if ((leftover.length() > 0 || System.currentTimeMillis() - leftover.lastModified() > 1000)
                    && isUnused(leftover.toPath())) {
                leftover.delete();
            }
        }
    }

    private static boolean isUnused(Path file) {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            return lock(channel);
        } catch (IOException notOurs) {
            return false;
        }
    }

    /** False if another holds the lock, or if the file system has no locks. */
    private static boolean lock(FileChannel channel) {
        try {
            return channel.tryLock() != null;
        } catch (IOException | OverlappingFileLockException e) {
            return false;
        }
    }
}
