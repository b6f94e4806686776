package org.sagaimu.data.internal.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.apache.commons.io.input.BoundedInputStream;
import org.jspecify.annotations.Nullable;

/** The entries of a zip that is itself a stream, within the limit on unpacked size. Each read is of the current entry. */
public final class ZipStream extends InputStream {
    private final BoundedInputStream packed;
    private final ZipInputStream zip;
    private long unpacked;

    public ZipStream(InputStream in) throws IOException {
        packed = BoundedInputStream.builder()
                .setInputStream(new BufferedInputStream(in, 1 << 16))
                .get();
        zip = new ZipInputStream(packed, ISO_8859_1);
    }

    /** Moves to the next entry; null at the end. */
    public @Nullable String nextName() throws IOException {
        transferTo(OutputStream.nullOutputStream());
        try {
            ZipEntry entry = zip.getNextEntry();
            return entry == null ? null : entry.getName();
        } catch (IllegalArgumentException malformedName) {
            throw FormatException.damaged("a name in it is damaged");
        }
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = zip.read(buffer, offset, length);
        unpacked += Math.max(0, count);
        Unpacking.check(unpacked, packed.getCount());
        return count;
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
