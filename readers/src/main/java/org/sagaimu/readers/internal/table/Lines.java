package org.sagaimu.readers.internal.table;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** The lines of a text in any of {@link Decoder}'s encodings. A line is cut at 65,536 characters, so memory is bounded. */
public final class Lines implements Closeable {
    private final LineEnds text;
    private final char[] buffer = new char[1 << 12];
    private int position;
    private int size;
    private long number;

    public Lines(InputStream in) throws IOException {
        text = new LineEnds(new Decoder(in, () -> {}), '\r');
    }

    /** The next line that is not blank; null at the end. */
    public @Nullable String next() throws IOException {
        StringBuilder line = new StringBuilder();
        while (position < size || refill()) {
            int start = position;
            while (position < size && buffer[position] != '\n') {
                position++;
            }
            line.append(buffer, start, Math.min(position - start, Preamble.LONGEST_LINE - line.length()));
            if (position < size) {
                position++;
                number++;
                if (!line.toString().isBlank()) {
                    return line.toString();
                }
                line.setLength(0);
            }
        }
        number++;
        return line.toString().isBlank() ? null : line.toString();
    }

    /** Of the line last returned, from one. */
    public long number() {
        return number;
    }

    private boolean refill() throws IOException {
        position = 0;
        size = text.read(buffer);
        return size > 0;
    }

    @Override
    public void close() throws IOException {
        text.close();
    }
}
