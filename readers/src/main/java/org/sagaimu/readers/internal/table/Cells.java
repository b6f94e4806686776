package org.sagaimu.readers.internal.table;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import java.util.Arrays;

/** The current row's trimmed cells in one reused buffer, so that reading numbers allocates nothing. */
final class Cells extends AbstractBaseCsvCallbackHandler<Cells> {
    private static final int MAX_CELLS = 1 << 12;

    private final boolean spaceSeparated;
    private char[] text = new char[256];
    private int[] bounds = new int[16];
    private int count;
    private int written;
    private boolean firstQuoted;
    private boolean anyUnquoted;
    private long line;

    Cells(boolean spaceSeparated) {
        this.spaceSeparated = spaceSeparated;
    }

    @Override
    protected void handleBegin(long startingLine) {
        line = startingLine;
        count = 0;
        written = 0;
    }

    @Override
    protected void handleField(int index, char[] buffer, int offset, int length, boolean quoted) {
        int from = offset;
        int to = offset + length;
        while (from < to && isSpace(buffer[from])) {
            from++;
        }
        while (from < to && isSpace(buffer[to - 1])) {
            to--;
        }
        if (spaceSeparated && from == to && !quoted) {
            return;
        }
        firstQuoted = count == 0 ? quoted : firstQuoted;
        anyUnquoted = (count > 0 && anyUnquoted) || (!quoted && from < to);
        int end = bounds[count] + to - from;
        // Each cell before this one was followed by a separator.
        if (end + count > Preamble.LONGEST_LINE || count == MAX_CELLS) {
            throw new CsvParseException("too long");
        }
        if (end > text.length) {
            text = Arrays.copyOf(text, 2 * end);
        }
        if (count + 1 == bounds.length) {
            bounds = Arrays.copyOf(bounds, 2 * bounds.length);
        }
        System.arraycopy(buffer, from, text, bounds[count], to - from);
        bounds[++count] = end;
        written = count;
    }

    /** Adds empty cells until there are {@code width}. */
    void pad(int width) {
        bounds = bounds.length > width ? bounds : Arrays.copyOf(bounds, width + 1);
        for (; count < width; count++) {
            bounds[count + 1] = bounds[count];
        }
    }

    boolean quotesFirstButNotAll() {
        return firstQuoted && anyUnquoted;
    }

    /** The count before any padding. */
    int written() {
        return written;
    }

    boolean is(int cell, String wanted) {
        int length = bounds[cell + 1] - bounds[cell];
        boolean same = length == wanted.length();
        for (int i = 0; same && i < length; i++) {
            same = text[bounds[cell] + i] == wanted.charAt(i);
        }
        return same;
    }

    boolean startsLikeNumber(int cell) {
        return !isEmpty(cell) && "0123456789-+.,".indexOf(text[bounds[cell]]) >= 0;
    }

    @Override
    protected Cells buildRecord() {
        return this;
    }

    /** Includes the no-break spaces that come with pasted text. */
    private static boolean isSpace(char c) {
        return c <= ' ' || (c > '~' && Character.isSpaceChar(c));
    }

    long line() {
        return line;
    }

    int count() {
        return count;
    }

    /** The count without empty cells at the end. */
    int filled() {
        int filled = count;
        while (filled > 0 && isEmpty(filled - 1)) {
            filled--;
        }
        return filled;
    }

    boolean isEmpty(int cell) {
        return bounds[cell] == bounds[cell + 1];
    }

    String text(int cell) {
        return new String(text, bounds[cell], bounds[cell + 1] - bounds[cell]);
    }

    boolean contains(int cell, char wanted) {
        for (int i = bounds[cell]; i < bounds[cell + 1]; i++) {
            if (text[i] == wanted) {
                return true;
            }
        }
        return false;
    }

    /** The cell as a number with a decimal point or, if allowed, a decimal comma; NaN if it is not one. */
    double number(int cell, boolean decimalComma) {
        // Java's own syntax would also take "1f", "1d" and "Infinity".
        if (isEmpty(cell) || text[bounds[cell + 1] - 1] > '9') {
            return Double.NaN;
        }
        try {
            return decimalComma
                    ? JavaDoubleParser.parseDouble(text(cell).replace(',', '.'))
                    : JavaDoubleParser.parseDouble(text, bounds[cell], bounds[cell + 1] - bounds[cell]);
        } catch (NumberFormatException notANumber) {
            return Double.NaN;
        }
    }
}
