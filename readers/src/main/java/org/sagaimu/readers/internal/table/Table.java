package org.sagaimu.readers.internal.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;

/** A cursor over the rows of a delimited text file. It streams, skips empty rows, and refuses by file and line. */
public final class Table implements AutoCloseable {
    private static final Set<String> MISSING =
            Set.of("", "nan", "-nan", "na", "n/a", "#n/a", "null", "inf", "-inf", "infinity", "-infinity");
    private static final int LONGEST_QUOTE = 40;
    private static final Pattern COMMENT = Pattern.compile("#|//");

    private final SourceFile file;
    private final InputStream bytes;
    private final Preamble preamble;
    private final Cells cells;
    private final Iterator<Cells> rows;
    private int width;
    private boolean padsShortRows;
    private long emptyRows;
    private boolean sawDecimalPoint;
    private boolean sawDecimalComma;

    private Table(SourceFile file, InputStream bytes, Predicate<List<String>> starts) throws IOException {
        this.file = file;
        this.bytes = bytes;
        try {
            BufferedReader text = new BufferedReader(new LineEnds(
                    new Decoder(
                            bytes,
                            () -> file.warn(
                                    "it is not UTF-8, and is read as Windows-1252; save it as UTF-8 if names look wrong")),
                    '\r'));
            preamble = Preamble.skip(file, text, starts);
            cells = new Cells(preamble.separator() == ' ');
            // Without a start, the top of the file is what the caller's refusal will be about.
            Reader body = preamble.found() ? text : new StringReader(String.join("\n", preamble.lines()));
            rows = CsvReader.builder()
                    .fieldSeparator(preamble.separator())
                    .allowExtraFields(true)
                    .allowMissingFields(true)
                    .trimWhitespacesAroundQuotes(preamble.separator() > ' ')
                    .maxBufferSize(2 * Preamble.LONGEST_LINE)
                    .build(cells, preamble.terminated() ? new LineEnds(body, ';') : body)
                    .iterator();
        } catch (IOException | BadInputException e) {
            bytes.close();
            throw e;
        }
    }

    /** Opens a table before the first line whose cells pass the test. Titles and notes above it are skipped. */
    public static Table open(SourceFile file, Predicate<List<String>> starts) {
        try {
            return new Table(file, file.opener().open(), starts);
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    /** Opens a table at the header that has the column {@code name}. */
    public static Table open(SourceFile file, String name) {
        return open(file, cells -> cells.stream().map(Table::name).anyMatch(name::equals));
    }

    public static boolean hasLine(SourceFile file, Predicate<List<String>> test) {
        try (Table table = open(file, test)) {
            return table.started();
        }
    }

    private static BadInputException unreadable(SourceFile file, @Nullable IOException failure) {
        return failure instanceof CharacterCodingException
                ? new BadInputException(file.place(), "it is not text", "Save it as CSV in UTF-8")
                : Source.unreadable(file.place(), failure);
    }

    static BadInputException tooLong(String place) {
        return new BadInputException(
                place,
                "a row has over 65,536 characters or 4,096 cells, or a quotation mark is out of place",
                "Mend the line");
    }

    /** Whether any line passed the test that the table was opened with. */
    public boolean started() {
        return preamble.found();
    }

    /** The lines above the table or, if it has no start, the first lines of the file. */
    public List<String> preamble() {
        return preamble.lines();
    }

    public char separator() {
        return preamble.separator();
    }

    /** The cells of a line of the preamble, without the empty ones at its end. */
    public List<String> split(String line) {
        return Preamble.split(line, preamble.separator());
    }

    /** The cells of a line, by the first separator that gives three or more. */
    public static List<String> splitAnyhow(String line) {
        return Preamble.splitAnyhow(line);
    }

    /** The current row's cells, without the empty ones at its end. */
    public List<String> cells() {
        return IntStream.range(0, cells.filled()).mapToObj(this::text).toList();
    }

    /** Moves to the first row, which must exist, and gives its cells as names: lower case, with underscores. */
    public List<String> header() {
        if (!next()) {
            throw new BadInputException(file.place(), "it is empty", "Remove it, or save it again");
        }
        List<String> names = cells().stream().map(Table::name).toList();
        Set<String> seen = new HashSet<>();
        for (String name : names) {
            if (!name.isEmpty() && !seen.add(name)) {
                throw refusal("two columns are named " + name, "Rename or remove one");
            }
        }
        return names;
    }

    /** Where the wanted names stand in the header just read. Every row must then be as wide as that header. */
    public int[] columns(List<String> header, String... wanted) {
        requireWidth(header.size());
        for (String name : wanted) {
            if (!header.contains(name)) {
                throw refusal(
                        "there is no column named " + name, "Give the file a header with " + String.join(", ", wanted));
            }
        }
        return Arrays.stream(wanted).mapToInt(header::indexOf).toArray();
    }

    /** The one spelling of a column's name: {@code Acc X} and {@code acc.x} are {@code acc_x}. */
    public static String name(String spelling) {
        return spelling.strip().toLowerCase(Locale.ROOT).replaceAll("(?<=.)[\\h.-]+", "_");
    }

    /** From the next row on, refuses rows of any other number of cells. Empty cells beyond that are allowed. */
    public void requireWidth(int columns) {
        width = columns;
    }

    /** From the next row on, gives a short row empty cells at its end, and skips comments. */
    public void padShortRows() {
        padsShortRows = true;
    }

    /** The number of cells that rows must have. */
    public int width() {
        return width;
    }

    /** How many cells the current row has in the file. */
    public int writtenCells() {
        return cells.written();
    }

    /** Whether the current row's first cell is in quotation marks, and some other is not. */
    public boolean startsWithRowName() {
        return cells.quotesFirstButNotAll();
    }

    /** How many rows of nothing but separators have been skipped so far. */
    public long emptyRows() {
        return emptyRows;
    }

    /** Moves to the next row that has a filled cell and is not a comment; false at the end. */
    public boolean next() {
        if (!nextFilled()) {
            return false;
        } else if (padsShortRows) {
            cells.pad(width);
        }
        if (width > 0 && (cells.count() < width || cells.filled() > width)) {
            throw wrongWidth();
        }
        return true;
    }

    /** The refusal of the current row for its number of cells. */
    public BadInputException wrongWidth() {
        return refusal(
                "the row has " + (cells.written() < width ? cells.written() : cells.filled()) + " cells where " + width
                        + " columns are named",
                "Give every row one cell for each column, or remove the line");
    }

    private boolean nextFilled() {
        try {
            while (rows.hasNext()) {
                int filled = rows.next().filled();
                if (filled == 0) {
                    emptyRows += cells.count() > 1 ? 1 : 0;
                } else if (!padsShortRows
                        || filled >= width
                        || cells.startsLikeNumber(0)
                        || !COMMENT.matcher(cells.text(0)).lookingAt()) {
                    return true;
                }
            }
            return false;
        } catch (UncheckedIOException e) {
            throw unreadable(file, e.getCause());
        } catch (CsvParseException e) {
            throw tooLong(place());
        }
    }

    public String text(int column) {
        // An unclosed quotation mark takes the rows after it into one cell.
        if (cells.contains(column, '\n')) {
            throw refusal(
                    "a quoted cell runs over several lines", "Close the quotation mark, or remove the line break");
        }
        return Normalizer.normalize(cells.text(column), Normalizer.Form.NFC);
    }

    /** Whether the cell is exactly this text. It allocates nothing. */
    public boolean is(int column, String text) {
        return cells.is(column, text);
    }

    /** A quick test that every number passes. */
    public boolean startsLikeNumber(int column) {
        return cells.startsLikeNumber(column);
    }

    /** Whether the cell is empty or says NaN, NA, null or inf. */
    public boolean isMissing(int column) {
        return isMissing(cells.text(column));
    }

    /** Whether a cell with this text counts as empty. */
    public static boolean isMissing(String text) {
        return MISSING.contains(text.toLowerCase(Locale.ROOT));
    }

    public boolean isNumber(int column) {
        return !Double.isNaN(numberOrNaN(column));
    }

    /** The cell's finite number, or NaN if it {@linkplain #isMissing is missing}. */
    public double number(int column) {
        boolean decimalComma = cells.contains(column, ',');
        double value = cells.number(column, decimalComma);
        if (!Double.isFinite(value)) {
            if (isMissing(column)) {
                return Double.NaN;
            }
            throw refusal(
                    quote(column) + " is not a number", "Write a plain number such as -0.25, or leave the cell empty");
        }
        if (decimalComma && preamble.separator() == ',' && !sawDecimalComma) {
            file.warn("commas inside quoted numbers are read as decimal marks");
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

    /** The cell as a number; NaN if it is none. */
    public double numberOrNaN(int column) {
        return cells.number(column, cells.contains(column, ','));
    }

    /** The cell as it is written, whatever it holds. */
    public String raw(int column) {
        return cells.text(column);
    }

    /** The cell and its column, for a message. */
    public String quote(int column) {
        String text = cells.text(column).replaceAll("\\p{Cntrl}", " ");
        return "'" + (text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text) + "' in column "
                + (column + 1);
    }

    /** The file and the current line. */
    public String place() {
        return file.place() + ", line " + ((preamble.found() ? preamble.lines().size() : 0) + cells.line());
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
