package org.sagaimu.data.internal.device;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** The lines of a file, one character a byte. A line is cut at 65,536 characters, so memory is bounded. */
final class Lines implements Closeable {
    private static final int LONGEST = 1 << 16;

    private final InputStream in;
    private final byte[] buffer = new byte[1 << 16];
    private final byte[] line = new byte[LONGEST];
    private int position;
    private int size;

    Lines(InputStream in) {
        this.in = in;
    }

    /** Null at the end. The carriage return of a Windows line end is kept. */
    @Nullable
    String next() throws IOException {
        int length = 0;
        while (position < size || refill()) {
            byte next = buffer[position++];
            if (next == '\n') {
                return new String(line, 0, length, ISO_8859_1);
            } else if (length < LONGEST) {
                line[length++] = next;
            }
        }
        return length == 0 ? null : new String(line, 0, length, ISO_8859_1);
    }

    private boolean refill() throws IOException {
        position = 0;
        size = in.read(buffer);
        return size > 0;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
