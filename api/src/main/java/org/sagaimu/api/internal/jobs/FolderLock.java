package org.sagaimu.api.internal.jobs;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import org.sagaimu.data.BadInputException;

/** Keeps other jobs out of a folder. The operating system lets go of the lock however the process ends. */
public final class FolderLock implements AutoCloseable {
    private final FileChannel channel;

    public FolderLock(Path folder) {
        this(folder, ".lock", folder);
    }

    /** Keeps other jobs from changing one file, through a hidden one beside it. */
    static FolderLock beside(Path file) {
        return new FolderLock(
                Objects.requireNonNull(file.toAbsolutePath().getParent()), "." + file.getFileName() + ".lock", file);
    }

    private FolderLock(Path folder, String name, Path guarded) {
        try {
            Files.createDirectories(folder);
            channel = FileChannel.open(folder.resolve(name), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (!acquire()) {
                channel.close();
                throw new BadInputException(
                        guarded.toString(),
                        "another run is using this " + (guarded.equals(folder) ? "folder" : "file"),
                        "Wait for it, or choose another --out");
            }
        } catch (IOException e) {
            throw new BadInputException(
                    folder.toString(), "this cannot be written as a folder (" + e + ")", "Choose another --out");
        }
    }

    private boolean acquire() throws IOException {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException heldByThisProcess) {
            return false;
        }
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
