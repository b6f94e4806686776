package org.sagaimu.data.internal.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.text.Normalizer;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;

/** A cursor over the rows of a delimited text file. It streams, skips empty rows, and refuses by file and line. */
public final class Table implements AutoCloseable {
    private static final Set<String> MISSING = Set.of("", "nan", "-nan", "na", "n/a", "#n/a", "null");
    private static final int LONGEST_CELL = 1 << 20;
    private static final int LONGEST_QUOTE = 40;

    private final SourceFile file;
    private final InputStream bytes;
    private final char separator;
    private final Cells cells = new Cells();
    private final Iterator<Cells> rows;
    private int width;
    private int emptyRowsBefore;
    private boolean sawDecimalPoint;
    private boolean sawDecimalComma;

    private Table(SourceFile file, InputStream bytes) throws IOException {
        this.file = file;
        this.bytes = bytes;
        try {
            BufferedReader text = Dialect.decode(bytes);
            this.separator = Dialect.separator(text);
            this.rows = CsvReader.builder()
                    .fieldSeparator(separator)
                    .allowExtraFields(true)
                    .allowMissingFields(true)
                    .trimWhitespacesAroundQuotes(true)
                    .maxBufferSize(LONGEST_CELL)
                    .build(cells, text)
                    .iterator();
        } catch (IOException e) {
            bytes.close();
            throw e;
        }
    }

    /** Opens a table before its first row. */
    public static Table open(SourceFile file) {
        try {
            return new Table(file, file.opener().open());
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    private static BadInputException unreadable(SourceFile file, @Nullable IOException failure) {
        return failure instanceof CharacterCodingException
                ? new BadInputException(
                        file.place(),
                        "it is not text in UTF-8, or in UTF-16 with a byte-order mark",
                        "Save it as CSV in UTF-8")
                : Source.unreadable(file.place(), failure);
    }

    /** Moves to the first row, which must exist, and gives its cells as names: lower case, with underscores. */
    public List<String> header() {
        if (!next()) {
            throw new BadInputException(file.place(), "it is empty", "Remove it, or save it again");
        }
        return IntStream.range(0, cells.filled())
                .mapToObj(column -> name(text(column)))
                .toList();
    }

    /** The one spelling of a column's name: {@code Acc X} and {@code acc.x} are {@code acc_x}. */
    public static String name(String spelling) {
        return spelling.strip().toLowerCase(Locale.ROOT).replaceAll("(?<=.)[\\h.-]+", "_");
    }

    /** From the current row on, refuses rows of any other number of cells. Empty cells beyond that are allowed. */
    public void requireWidth(int columns) {
        width = columns;
        checkWidth();
    }

    private void checkWidth() {
        if (width > 0 && (cells.count() < width || cells.filled() > width)) {
            int found = cells.count() < width ? cells.count() : cells.filled();
            throw refusal(
                    "the row has " + found + " cells where " + width + " columns are named",
                    "Give every row one cell for each column, or remove the line");
        }
    }

    /** Moves to the next row that has a filled cell; false at the end. */
    public boolean next() {
        emptyRowsBefore = 0;
        try {
            while (rows.hasNext()) {
                if (rows.next().filled() > 0) {
                    checkWidth();
                    return true;
                }
                emptyRowsBefore += cells.count() > 1 ? 1 : 0;
            }
            return false;
        } catch (UncheckedIOException e) {
            throw unreadable(file, e.getCause());
        } catch (CsvParseException e) {
            throw refusal("a quotation mark is out of place, or a cell never ends", "Mend the quotation marks");
        }
    }

    /** How many rows of nothing but separators came right before this one. */
    public int emptyRowsBefore() {
        return emptyRowsBefore;
    }

    public String text(int column) {
        // An unclosed quotation mark takes the rows after it into one cell.
        if (cells.contains(column, '\n') || cells.contains(column, '\r')) {
            throw refusal(
                    "a quoted cell runs over several lines", "Close the quotation mark, or remove the line break");
        }
        return Normalizer.normalize(cells.text(column), Normalizer.Form.NFC);
    }

    /** Whether the cell is empty or says NaN, NA or null. */
    public boolean isMissing(int column) {
        return MISSING.contains(cells.text(column).toLowerCase(Locale.ROOT));
    }

    public boolean isNumber(int column) {
        return !Double.isNaN(cells.number(column, cells.contains(column, ',')));
    }

    /** The cell's finite number, or NaN if it {@linkplain #isMissing is missing}. */
    public double number(int column) {
        boolean decimalComma = separator != ',' && cells.contains(column, ',');
        double value = cells.number(column, decimalComma);
        if (!Double.isFinite(value)) {
            if (isMissing(column)) {
                return Double.NaN;
            }
            throw refusal(
                    quote(column) + " is not a number", "Write a plain number such as -0.25, or leave the cell empty");
        }
        sawDecimalComma |= decimalComma;
        sawDecimalPoint = sawDecimalPoint || cells.contains(column, '.');
        if (sawDecimalComma && sawDecimalPoint) {
            throw refusal(
                    "with " + quote(column) + " the numbers have both points and commas, so one may separate thousands",
                    "Save the numbers with one decimal mark and no thousands separator");
        }
        return value;
    }

    /** The cell and its column, for a message. */
    public String quote(int column) {
        String text = cells.text(column).replaceAll("\\p{Cntrl}", " ");
        return "'" + (text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text) + "' in column "
                + (column + 1);
    }

    /** The file and the current line. */
    public String place() {
        return file.place() + ", line " + cells.line();
    }

    public BadInputException refusal(String cause, String remedy) {
        return new BadInputException(place(), cause, remedy);
    }

    @Override
    public void close() {
        try {
            bytes.close();
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }
}
