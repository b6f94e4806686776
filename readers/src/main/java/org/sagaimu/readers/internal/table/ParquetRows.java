package org.sagaimu.readers.internal.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** The header and rows of a Parquet file of flat columns. One row group at a time is held in memory, still packed. */
final class ParquetRows implements CsvStream.Rows {
    private static final int MAX_FOOTER_BYTES = 1 << 26;
    private static final long MAX_GROUP_BYTES =
            Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 4);
    private static final long JULIAN_DAY_OF_1970 = 2_440_588;
    private static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd HH:mm:ss.SSSSSSSSS", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private final List<SchemaElement> columns;
    private final Iterator<RowGroup> groups;
    private final InputStream in;
    private final long fileBytes;
    private final List<ColumnReader> readers = new ArrayList<>();
    private long position;
    private long rowsLeft;
    private long cellsRead;
    private boolean headerGiven;

    ParquetRows(SourceFile.Opener file) throws IOException {
        try (InputStream whole = file.open()) {
            fileBytes = whole.transferTo(OutputStream.nullOutputStream());
        }
        FileMetaData footer = footer(file, fileBytes);
        columns = footer.schema.subList(1, footer.schema.size());
        if (columns.stream()
                .anyMatch(column -> column.type == null || column.repetition_type == FieldRepetitionType.REPEATED)) {
            throw new FormatException(
                    "it has a column of lists or structures", "Save it with a row a sample and a column an axis");
        }
        groups = footer.row_groups.iterator();
        in = file.open();
    }

    /** A file ends with its footer, the footer's length and PAR1. */
    private static FileMetaData footer(SourceFile.Opener file, long fileBytes) throws IOException {
        ByteBuffer tail =
                ByteBuffer.wrap(bytesAt(file, Math.max(0, fileBytes - 8), 8)).order(ByteOrder.LITTLE_ENDIAN);
        int length = fileBytes < 12 ? -1 : tail.getInt();
        if (length <= 0
                || length > Math.min(MAX_FOOTER_BYTES, fileBytes - 12)
                || !ISO_8859_1.decode(tail).toString().equals("PAR1")) {
            throw FormatException.damaged("it does not end as an unencrypted Parquet file does");
        }
        return Util.readFileMetaData(new ByteArrayInputStream(bytesAt(file, fileBytes - 8 - length, length)), length);
    }

    private static byte[] bytesAt(SourceFile.Opener file, long position, int length) throws IOException {
        try (InputStream in = file.open()) {
            in.skipNBytes(position);
            return in.readNBytes(length);
        }
    }

    @Override
    public @Nullable List<String> next() throws IOException {
        if (!headerGiven) {
            headerGiven = true;
            // pandas saves an unnamed index under a name of its own.
            return columns.stream()
                    .map(column -> column.name.startsWith("__index_level_")
                            ? (isTimestamp(column) ? "time" : "")
                            : column.name)
                    .toList();
        }
        while (rowsLeft <= 0) {
            if (!groups.hasNext()) {
                return null;
            }
            start(groups.next());
        }
        rowsLeft--;
        cellsRead += Math.max(1, columns.size());
        Unpacking.check(cellsRead, fileBytes);
        List<String> cells = new ArrayList<>(columns.size());
        for (int column = 0; column < columns.size(); column++) {
            ColumnReader reader = readers.get(column);
            boolean present =
                    reader.getCurrentDefinitionLevel() == reader.getDescriptor().getMaxDefinitionLevel();
            cells.add(present ? text(columns.get(column), reader) : "");
            reader.consume();
        }
        return cells;
    }

    private void start(RowGroup group) throws IOException {
        readers.clear();
        rowsLeft = group.num_rows;
        long held = 0;
        for (int column = 0; rowsLeft > 0 && column < columns.size(); column++) {
            ColumnMetaData chunk = group.columns.get(column).meta_data;
            long start = chunk.dictionary_page_offset > 0
                    ? Math.min(chunk.dictionary_page_offset, chunk.data_page_offset)
                    : chunk.data_page_offset;
            if (start < position
                    || chunk.total_compressed_size < 0
                    || chunk.total_compressed_size > fileBytes - start
                    || chunk.num_values != rowsLeft) {
                throw FormatException.damaged("its footer does not describe its columns");
            }
            held += chunk.total_compressed_size;
            if (held > MAX_GROUP_BYTES) {
                throw new FormatException(
                        "a row group is over 1 GB or a quarter of the heap", "Save it with a smaller row_group_size");
            }
            in.skipNBytes(start - position);
            byte[] pages = in.readNBytes((int) chunk.total_compressed_size);
            position = start + pages.length;
            readers.add(new ColumnReaderImpl(
                    descriptor(columns.get(column)),
                    new ParquetPages(pages, chunk),
                    new PrimitiveConverter() {},
                    null));
        }
    }

    private static ColumnDescriptor descriptor(SchemaElement column) {
        PrimitiveType type = Types.optional(
                        column.type == Type.BYTE_ARRAY
                                ? PrimitiveType.PrimitiveTypeName.BINARY
                                : PrimitiveType.PrimitiveTypeName.valueOf(column.type.name()))
                .length(column.type_length)
                .named(column.name);
        return new ColumnDescriptor(
                new String[] {column.name}, type, 0, column.repetition_type == FieldRepetitionType.REQUIRED ? 0 : 1);
    }

    private static String text(SchemaElement column, ColumnReader reader) {
        return switch (column.type) {
            case BOOLEAN -> reader.getBoolean() ? "1" : "0";
            case FLOAT -> Float.toString(reader.getFloat());
            case DOUBLE -> Double.toString(reader.getDouble());
            case INT32 ->
                column.converted_type == ConvertedType.DATE
                        ? LocalDate.ofEpochDay(reader.getInteger()).toString()
                        : decimal(
                                column,
                                column.converted_type == ConvertedType.UINT_32
                                        ? Integer.toUnsignedLong(reader.getInteger())
                                        : reader.getInteger());
            case INT64 -> isTimestamp(column) ? date(column, reader.getLong()) : decimal(column, reader.getLong());
            case INT96 -> {
                ByteBuffer nanosAndDay = reader.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
                long nanos = nanosAndDay.getLong();
                yield DATE.format(Instant.ofEpochSecond((nanosAndDay.getInt() - JULIAN_DAY_OF_1970) * 86_400, nanos));
            }
            case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> {
                if (column.converted_type == ConvertedType.DECIMAL) {
                    yield new BigDecimal(new BigInteger(reader.getBinary().getBytes()), column.scale).toString();
                }
                yield column.logicalType != null && column.logicalType.isSetFLOAT16()
                        ? Float.toString(Npy.halfToFloat(reader.getBinary().get2BytesLittleEndian()))
                        : reader.getBinary().toStringUsingUTF8();
            }
        };
    }

    private static String decimal(SchemaElement column, long value) {
        return BigDecimal.valueOf(value, column.scale).toString();
    }

    private static boolean isTimestamp(SchemaElement column) {
        return column.type == Type.INT96
                || column.converted_type == ConvertedType.TIMESTAMP_MILLIS
                || column.converted_type == ConvertedType.TIMESTAMP_MICROS
                || (column.logicalType != null && column.logicalType.isSetTIMESTAMP());
    }

    private static String date(SchemaElement column, long ticks) {
        TimeUnit unit = column.logicalType == null ? null : column.logicalType.getTIMESTAMP().unit;
        boolean millis = unit == null ? column.converted_type == ConvertedType.TIMESTAMP_MILLIS : unit.isSetMILLIS();
        long perSecond = millis ? 1000 : unit != null && unit.isSetNANOS() ? 1_000_000_000 : 1_000_000;
        return DATE.format(Instant.ofEpochSecond(ticks / perSecond, ticks % perSecond * (1_000_000_000 / perSecond)));
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
