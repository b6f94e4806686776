package org.sagaimu.readers.internal.table;

import java.io.IOException;
import java.io.Reader;

/** Turns a character that ends lines into a line feed, and drops a line feed after it, without waiting for one. */
final class LineEnds extends Reader {
    private final Reader source;
    private final char end;
    private boolean afterEnd;

    LineEnds(Reader source, char end) {
        this.end = end;
        this.source = source;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        int kept = offset;
        while (kept == offset) {
            int count = source.read(into, offset, length);
            if (count <= 0) {
                return count;
            }
            for (int at = offset; at < offset + count; at++) {
                char c = into[at];
                if (c != '\n' || !afterEnd) {
                    into[kept++] = c == end ? '\n' : c;
                }
                afterEnd = c == end;
            }
        }
        return kept - offset;
    }

    @Override
    public void close() throws IOException {
        source.close();
    }
}
