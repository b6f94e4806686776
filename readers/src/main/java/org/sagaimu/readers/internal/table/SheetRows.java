package org.sagaimu.readers.internal.table;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** The rows of one sheet of an {@code .xlsx} workbook. The packed file is held in memory, and its rows are streamed. */
final class SheetRows implements CsvStream.Rows {
    private static final int MAX_BYTES = 1 << 28;
    private static final int MAX_ROWS = 1 << 20;
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^\\]]{3,}]|\\\\.");
    private static final Pattern TIME_FORMAT = Pattern.compile("(?i)h]?:|[:m]s|yy");
    private static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSS", Locale.ROOT);

    private final ReadableWorkbook workbook;
    private final Iterator<Row> rows;
    private final Map<String, Boolean> timeFormats = new HashMap<>();
    private @Nullable Row ahead;
    private int number;

    SheetRows(SourceFile.Opener file, int sheet) throws IOException {
        workbook = open(file);
        rows = workbook.getSheet(sheet).orElseThrow().openStream().iterator();
    }

    static List<String> names(SourceFile.Opener file) throws IOException {
        try (ReadableWorkbook workbook = open(file)) {
            return workbook.getSheets().map(Sheet::getName).toList();
        }
    }

    private static ReadableWorkbook open(SourceFile.Opener file) throws IOException {
        byte[] bytes;
        try (InputStream in = file.open()) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        }
        if (bytes.length > MAX_BYTES) {
            throw new FormatException("it is a workbook of over 256 MB", "Save it as CSV");
        }
        return new ReadableWorkbook(
                new ByteArrayInputStream(bytes),
                new ReadingOptions(verifiedNames(bytes).contains("xl/styles.xml"), false));
    }

    /** The names of its parts. The library checks neither their checksums nor how far they unpack, so this does. */
    private static List<String> verifiedNames(byte[] bytes) throws IOException {
        List<String> names = new ArrayList<>();
        try (ZipFile zip = ZipFile.builder().setByteArray(bytes).get()) {
            byte[] buffer = new byte[1 << 16];
            long unpacked = 0;
            for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
                CRC32 checksum = new CRC32();
                HeldBytes held = new HeldBytes(entry.getName());
                try (InputStream in = zip.getInputStream(entry)) {
                    for (int count; (count = in.read(buffer)) >= 0; ) {
                        checksum.update(buffer, 0, count);
                        held.add(buffer, count);
                        unpacked += count;
                        Unpacking.check(unpacked, bytes.length);
                    }
                }
                if (checksum.getValue() != entry.getCrc()) {
                    throw FormatException.damaged("a checksum in it is wrong");
                }
                names.add(entry.getName());
            }
        }
        return names;
    }

    /** Bounds what the library keeps in memory of one part: a row of a sheet, or all of the shared strings and styles. */
    private static final class HeldBytes {
        private static final int ROW_END =
                ByteBuffer.wrap("row>".getBytes(StandardCharsets.US_ASCII)).getInt();
        private static final int MAX_CELL_BYTES = 1 << 20;
        private static final int MAX_ROW_BYTES = 1 << 24;

        private final boolean parsed;
        private final boolean sheet;
        private long inCell;
        private long inRow;
        private int lastFour;

        HeldBytes(String part) {
            sheet = part.matches("(?i).*sheets/[^/]*\\.xml");
            parsed = sheet || part.matches("(?i).*(strings|styles|workbook|types]|\\.rels)[^/]*");
        }

        void add(byte[] bytes, int count) throws FormatException {
            for (int i = 0; parsed && i < count; i++) {
                lastFour = lastFour << 8 | (bytes[i] & 0xFF);
                inCell = bytes[i] == '<' ? 0 : inCell + 1;
                inRow = sheet && lastFour == ROW_END ? 0 : inRow + 1;
            }
            if (inCell > MAX_CELL_BYTES
                    || inRow > (sheet ? MAX_ROW_BYTES : Runtime.getRuntime().maxMemory() / 8)) {
                throw new FormatException(
                        "it has a cell of over 1 MB, a row of over 16 MB, or more text than an eighth of the heap",
                        "Save its samples as CSV");
            }
        }
    }

    /** A sheet leaves out its empty rows, which are put back so that lines keep their numbers. */
    @Override
    public @Nullable List<String> next() throws IOException {
        if (ahead == null && !rows.hasNext()) {
            return null;
        } else if (++number > MAX_ROWS) {
            throw FormatException.damaged("a sheet has over 1,048,576 rows");
        }
        Row row = ahead == null ? rows.next() : ahead;
        ahead = row.getRowNum() > number ? row : null;
        return ahead != null ? List.of() : row.stream().map(this::text).toList();
    }

    private String text(@Nullable Cell cell) {
        if (cell == null || cell.getType() == CellType.ERROR) {
            return "";
        }
        if (!(cell.getValue() instanceof BigDecimal days)) {
            return cell.getText();
        }
        if (!timeFormats.computeIfAbsent(
                String.valueOf(cell.getDataFormatString()),
                format -> TIME_FORMAT
                        .matcher(LITERALS.matcher(format).replaceAll(""))
                        .find())) {
            return days.toString();
        }
        LocalDate zero = workbook.isDate1904() ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30);
        String date =
                DATE.format(zero.atStartOfDay().plus(Duration.ofMillis(Math.round(days.doubleValue() * 86_400_000))));
        return days.doubleValue() < 1 ? date.substring(date.indexOf(' ') + 1) : date;
    }

    @Override
    public void close() throws IOException {
        workbook.close();
    }
}
