package org.sagaimu.readers.internal.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.io.input.BoundedInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The entries of a zip that is itself a stream, within the limit on unpacked size. Each read is of the current entry. A
 * wrong checksum is only noted, since a format may have checksums of its own that save the rest of an entry.
 */
public final class ZipStream extends InputStream {
    private final BoundedInputStream packed;
    private final ZipArchiveInputStream zip;
    private final CRC32 checksum = new CRC32();
    private final Set<String> damaged = new TreeSet<>();
    private @Nullable ZipEntry entry;
    private long unpacked;

    public ZipStream(InputStream in) throws IOException {
        packed = BoundedInputStream.builder()
                .setInputStream(new BufferedInputStream(in, 1 << 16))
                .get();
        zip = new ZipArchiveInputStream(packed, ISO_8859_1.name());
    }

    /** Moves to the next entry; null at the end. */
    public @Nullable String nextName() throws IOException {
        transferTo(OutputStream.nullOutputStream());
        ZipEntry finished = entry;
        entry = zip.getNextEntry();
        // A checksum may follow its entry, so it is known only now.
        if (finished != null && finished.getCrc() != checksum.getValue()) {
            damaged.add(finished.getName());
        }
        checksum.reset();
        return entry == null ? null : entry.getName();
    }

    /** The entries before the current one whose checksums are wrong. */
    public Set<String> damaged() {
        return damaged;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = zip.read(buffer, offset, length);
        if (count > 0) {
            checksum.update(buffer, offset, count);
            unpacked += count;
            Unpacking.check(unpacked, packed.getCount());
        }
        return count;
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
