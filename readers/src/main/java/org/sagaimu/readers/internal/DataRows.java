package org.sagaimu.readers.internal;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.readers.internal.table.Table;

/** A cursor over the selected rows of samples in a table. It skips and counts repeated headers and rows that are cut short. */
final class DataRows {
    private final SourceFile file;
    private final Table table;
    private final TableHeader heading;
    private final int firstAxis;
    private final int[] keyColumns;
    private final String[] keys;
    /** The widths of the short rows so far. */
    private final BitSet shortWidths = new BitSet();

    private boolean atUnreadRow;
    private long emptyRowsAbove = -1;
    private long otherRows;
    private long given;
    private long cutShort;
    private @Nullable BadInputException firstCutShort;

    DataRows(SourceFile file, Table table, TableHeader heading, Selection selection) {
        // The pass that found the parts of a table has counted its faults.
        this.file = selection.cells().isEmpty() ? file : file.muted();
        this.table = table;
        this.heading = heading;
        firstAxis = heading.triples().isEmpty()
                ? 0
                : heading.triples().get(0).columns().get(0);
        keyColumns = heading.others().stream()
                .filter(column -> selection.cells().containsKey(heading.name(column)))
                .mapToInt(Integer::intValue)
                .toArray();
        keys = Arrays.stream(keyColumns)
                .mapToObj(column -> selection.cells().get(heading.name(column)))
                .toArray(String[]::new);
        atUnreadRow = heading.atData();
        if (atUnreadRow) {
            shortWidths.set(table.writtenCells());
        }
    }

    boolean next() {
        while (atUnreadRow || table.next()) {
            atUnreadRow = false;
            emptyRowsAbove = emptyRowsAbove < 0 ? table.emptyRows() : emptyRowsAbove;
            if (!table.startsLikeNumber(firstAxis)
                    && !table.isMissing(firstAxis)
                    && heading.rows().contains(table.cells())) {
                file.warnings().count(file.place(), "repeated header rows skipped", 1);
            } else if (table.writtenCells() < heading.names().size() && isCutShort(table.writtenCells())) {
                file.warnings().count(file.place(), "rows skipped for being cut short", 1);
                firstCutShort = cutShort++ == 0 ? table.wrongWidth() : firstCutShort;
                otherRows += keys.length == 0 ? 1 : 0;
            } else if (isSelected()) {
                given++;
                return true;
            }
        }
        return false;
    }

    /** Some loggers leave out empty cells at a row's end. Such rows end between sensors, and there is more than one. */
    private boolean isCutShort(int width) {
        boolean seenBefore = shortWidths.get(width);
        shortWidths.set(width);
        int[] present = heading.triples().stream()
                .mapToInt(triple -> (int) triple.columns().stream()
                        .filter(column -> column < width)
                        .count())
                .toArray();
        return !seenBefore
                || Arrays.stream(present).sum() == 0
                || Arrays.stream(present).anyMatch(axes -> axes % Sensor.AXES != 0);
    }

    private boolean isSelected() {
        for (int i = 0; i < keys.length; i++) {
            if (!table.is(keyColumns[i], keys[i]) && !table.text(keyColumns[i]).equals(keys[i])) {
                return false;
            }
        }
        return true;
    }

    /** The current row's number from zero. Empty rows and rows cut short count, as each stands for a sample. */
    long number() {
        return given - 1 + otherRows + (keys.length == 0 ? table.emptyRows() - emptyRowsAbove : 0);
    }

    /** If most rows are too short, the columns are named wrongly. */
    void requireMostWhole() {
        if (firstCutShort != null && keys.length == 0 && cutShort > given) {
            throw firstCutShort;
        }
    }
}
