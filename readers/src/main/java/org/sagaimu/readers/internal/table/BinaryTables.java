package org.sagaimu.readers.internal.table;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;

/** Presents Parquet files and the sheets of workbooks as CSV text, so that every table is understood in one way. */
public final class BinaryTables {
    private BinaryTables() {}

    public static boolean isBinary(SourceFile file) {
        return file.hasExtension(".parquet") || file.hasExtension(".xlsx");
    }

    /** The text tables of a file: one a sheet for a workbook, and the file itself if it is text. */
    public static List<SourceFile> asText(SourceFile file) {
        if (file.hasExtension(".parquet")) {
            return List.of(new SourceFile(
                    file.name(),
                    file.place(),
                    () -> new CsvStream(() -> new ParquetRows(file.opener())),
                    file.warnings()));
        } else if (!file.hasExtension(".xlsx")) {
            return List.of(file);
        }
        List<String> sheets = sheets(file);
        return IntStream.range(0, sheets.size())
                .mapToObj(sheet -> {
                    String suffix = sheets.size() == 1 ? "" : "/" + sheets.get(sheet);
                    return new SourceFile(
                            file.name() + suffix,
                            file.place() + suffix,
                            () -> new CsvStream(() -> new SheetRows(file.opener(), sheet)),
                            file.warnings());
                })
                .toList();
    }

    /** A workbook that cannot be opened counts as one sheet, whose reading then reports why. */
    private static List<String> sheets(SourceFile file) {
        try {
            List<String> names = SheetRows.names(file.opener());
            return names.isEmpty() ? List.of("") : names;
        } catch (IOException | RuntimeException unreadable) {
            return List.of("");
        }
    }
}
