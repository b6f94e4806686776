package org.sagaimu.readers.internal.table;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

/** Stops an archive that unpacks to far more than any recording does. */
public final class Unpacking extends FilterInputStream {
    private static final long MAX_PER_PACKED_BYTE = 500;
    private static final long ALWAYS_ALLOWED = 1 << 25;

    /** Recordings seldom pack tighter, so from here on the rest is measured before any more of it is parsed. */
    private static final long USUAL_PER_PACKED_BYTE = 20;

    private final SourceFile.Opener unpacked;
    private final long packedBytes;
    private long unpackedBytes;
    private boolean measured;

    Unpacking(SourceFile.Opener unpacked, long packedBytes) throws IOException {
        super(unpacked.open());
        this.unpacked = unpacked;
        this.packedBytes = packedBytes;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = super.read(buffer, offset, length);
        unpackedBytes += count;
        if (!measured && unpackedBytes > Math.max(1 << 20, USUAL_PER_PACKED_BYTE * packedBytes)) {
            measured = true;
            try (InputStream whole = unpacked.open()) {
                byte[] ignored = new byte[1 << 16];
                for (long size = 0, more; (more = whole.read(ignored)) >= 0; size += more) {
                    check(size + more, packedBytes);
                }
            }
        }
        return count;
    }

    /** Refuses a size that is out of all proportion to the packed one. */
    public static void check(long unpackedBytes, long packedBytes) throws FormatException {
        if (unpackedBytes > ALWAYS_ALLOWED + MAX_PER_PACKED_BYTE * packedBytes) {
            throw new FormatException(
                    "it unpacks to over " + MAX_PER_PACKED_BYTE + " times its size, as no recording does",
                    "If you trust it, unpack it or save it as CSV, and give that");
        }
    }
}
