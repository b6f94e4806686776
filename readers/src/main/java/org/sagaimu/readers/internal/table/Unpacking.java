package org.sagaimu.readers.internal.table;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

/** Stops an archive that unpacks to far more than any recording does. */
final class Unpacking extends FilterInputStream {
    private static final long MAX_PER_PACKED_BYTE = 500;
    private static final long ALWAYS_ALLOWED = 1 << 25;

    private final long packedBytes;
    private long unpackedBytes;

    Unpacking(InputStream unpacked, long packedBytes) {
        super(unpacked);
        this.packedBytes = packedBytes;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = super.read(buffer, offset, length);
        unpackedBytes += count;
        check(unpackedBytes, packedBytes);
        return count;
    }

    static void check(long unpackedBytes, long packedBytes) throws FormatException {
        if (unpackedBytes > ALWAYS_ALLOWED + MAX_PER_PACKED_BYTE * packedBytes) {
            throw new FormatException(
                    "it unpacks to over " + MAX_PER_PACKED_BYTE + " times its size, as no recording does",
                    "If you trust it, unpack it or save it as CSV, and give that");
        }
    }
}
