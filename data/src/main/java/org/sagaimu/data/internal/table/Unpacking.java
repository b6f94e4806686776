package org.sagaimu.data.internal.table;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

/** Stops an archive that unpacks to far more than any recording does. */
final class Unpacking extends FilterInputStream {
    private static final long MOST_PER_PACKED_BYTE = 500;
    private static final long ALWAYS_ALLOWED = 1 << 25;

    private long left;

    Unpacking(InputStream unpacked, long packedBytes) {
        super(unpacked);
        left = ALWAYS_ALLOWED + MOST_PER_PACKED_BYTE * packedBytes;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = super.read(buffer, offset, length);
        left -= count;
        if (left < 0) {
            throw new IOException(
                    "it unpacks to over " + MOST_PER_PACKED_BYTE + " times its size, as no recording does");
        }
        return count;
    }
}
