package org.sagaimu.readers.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Rows of cells as tab-separated UTF-8 text, made as it is read. */
public final class CsvStream extends InputStream {
    /** The rows of a binary table. The libraries behind them report damage with all kinds of unchecked exception. */
    public interface Rows extends Closeable {
        /** Null at the end. */
        @Nullable
        List<String> next() throws IOException;
    }

    public interface Opener {
        Rows open() throws IOException;
    }

    private final Rows rows;
    private ByteBuffer line = ByteBuffer.allocate(0);

    public CsvStream(Opener opener) throws IOException {
        try {
            rows = opener.open();
        } catch (IOException | RuntimeException e) {
            throw FormatException.of(e);
        }
    }

    @Override
    public int read() throws IOException {
        return hasMore() ? line.get() & 0xFF : -1;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = 0;
        while (count < length && hasMore()) {
            int piece = Math.min(length - count, line.remaining());
            line.get(buffer, offset + count, piece);
            count += piece;
        }
        return count == 0 && length > 0 ? -1 : count;
    }

    private boolean hasMore() throws IOException {
        if (line.hasRemaining()) {
            return true;
        }
        List<String> cells;
        try {
            cells = rows.next();
        } catch (IOException | RuntimeException e) {
            throw FormatException.of(e);
        }
        if (cells != null) {
            // The last tab makes a row without cells an empty row rather than a blank line.
            line = ByteBuffer.wrap(cells.stream()
                    .map(CsvStream::quoted)
                    .collect(Collectors.joining("\t", "", "\t\n"))
                    .getBytes(UTF_8));
        }
        return cells != null;
    }

    private static String quoted(String cell) {
        return cell.chars().allMatch(c -> c >= ' ' && c != '"')
                ? cell
                : '"' + cell.replace("\"", "\"\"").replaceAll("\\p{Cntrl}", " ") + '"';
    }

    @Override
    public void close() throws IOException {
        rows.close();
    }
}
