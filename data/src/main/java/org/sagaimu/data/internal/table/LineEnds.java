package org.sagaimu.data.internal.table;

import java.io.IOException;
import java.io.Reader;

/** Turns every kind of line end into a line feed, without waiting for the character after a carriage return. */
final class LineEnds extends Reader {
    private final Reader source;
    private boolean afterReturn;

    LineEnds(Reader source) {
        this.source = source;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        int end = offset;
        while (end == offset) {
            int count = source.read(into, offset, length);
            if (count <= 0) {
                return count;
            }
            for (int at = offset; at < offset + count; at++) {
                char c = into[at];
                if (c != '\n' || !afterReturn) {
                    into[end++] = c == '\r' ? '\n' : c;
                }
                afterReturn = c == '\r';
            }
        }
        return end - offset;
    }

    @Override
    public void close() throws IOException {
        source.close();
    }
}
