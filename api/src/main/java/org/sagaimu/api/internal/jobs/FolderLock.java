package org.sagaimu.api.internal.jobs;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.sagaimu.data.BadInputException;

/** Keeps other jobs out of a folder. The operating system lets go of the lock however the process ends. */
public final class FolderLock implements AutoCloseable {
    private final FileChannel channel;

    public FolderLock(Path folder) {
        try {
            Files.createDirectories(folder);
            channel = FileChannel.open(folder.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (!acquire()) {
                channel.close();
                throw new BadInputException(
                        folder.toString(), "another run is using this folder", "Wait for it, or choose another --out");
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
