package org.sagaimu.data.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.CacheFolder;
import org.sagaimu.core.internal.IoFailures;
import org.sagaimu.data.BadInputException;

/**
 * Holds the segments' samples: on the heap up to a limit, and beyond it in a memory-mapped file in the cache folder,
 * which the operating system removes however the process ends. Thread-safe.
 */
public final class SampleStore implements AutoCloseable {
    private static final int PAGE_FLOATS = 1 << 20;

    /** Some chunks, one after another. */
    private static final class Page {
        private FloatBuffer values;

        private Page(float[] values) {
            this.values = FloatBuffer.wrap(values);
        }
    }

    /** Values that were added together. */
    static final class Chunk {
        private final Page page;
        private final int offset;

        private Chunk(Page page, int offset) {
            this.page = page;
            this.offset = offset;
        }

        void copy(int from, float[] into, int to, int count) {
            page.values.get(offset + from, into, to, count);
        }
    }

    private long heapPagesLeft;
    private float[] filling = new float[PAGE_FLOATS];
    private Page page = new Page(filling);
    private int used;
    private @Nullable FileChannel file;

    public SampleStore() {
        this(Runtime.getRuntime().maxMemory() / 8);
    }

    SampleStore(long heapBytes) {
        heapPagesLeft = heapBytes / Float.BYTES / PAGE_FLOATS;
    }

    /** Stores the first {@code count} values. */
    synchronized Chunk add(float[] values, int count) {
        if (used + count > PAGE_FLOATS) {
            if (heapPagesLeft-- > 0) {
                filling = new float[PAGE_FLOATS];
            } else {
                page.values = spill();
            }
            page = new Page(filling);
            used = 0;
        }
        System.arraycopy(values, 0, filling, used, count);
        used += count;
        return new Chunk(page, used - count);
    }

    /** Written first and mapped afterwards, because a full disk under a writable mapping kills the JVM. */
    private FloatBuffer spill() {
        try {
            if (file == null) {
                Path path = Files.createTempFile(Files.createDirectories(CacheFolder.path()), "windows", ".tmp");
                file = FileChannel.open(
                        path, StandardOpenOption.READ, StandardOpenOption.WRITE, StandardOpenOption.DELETE_ON_CLOSE);
            }
            ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * PAGE_FLOATS).order(ByteOrder.nativeOrder());
            bytes.asFloatBuffer().put(filling);
            long start = file.position();
            while (bytes.hasRemaining()) {
                file.write(bytes);
            }
            return file.map(FileChannel.MapMode.READ_ONLY, start, bytes.capacity())
                    .order(ByteOrder.nativeOrder())
                    .asFloatBuffer();
        } catch (IOException e) {
            throw new BadInputException(
                    CacheFolder.path().toString(),
                    "the samples that do not fit in memory cannot be written here (" + IoFailures.reason(e) + ")",
                    "Set SAGA_CACHE to a folder with room");
        }
    }

    /** Ends the adding. The samples stay readable. */
    @Override
    public synchronized void close() {
        try {
            if (file != null) {
                file.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
