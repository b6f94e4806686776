package org.sagaimu.data.internal.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.header.TimeColumn;
import org.sagaimu.data.internal.header.Triple;
import org.sagaimu.data.internal.header.Unit;
import org.sagaimu.data.internal.table.SourceFile;
import org.sagaimu.data.internal.table.Table;

/**
 * The columns of a recording's table, as its header or the user names them.
 *
 * @param atData whether the table stands on its first row of samples; if not, it has none
 */
record Heading(List<String> names, List<Triple> triples, List<TimeColumn> times, boolean atData) {
    private static final Pattern NUMBER = Pattern.compile("[-+]?[.,]?\\d[\\d.,]*([eE][-+]?\\d+)?");
    private static final int MOST_UNIT_ROWS = 3;

    /** Opens a file at its header or, where the user has named the columns, at its first row of numbers. */
    static Table open(SourceFile file, List<String> stated) {
        List<Integer> axes = Triple.find(stated, file.name()).stream()
                .flatMap(triple -> triple.columns().stream())
                .toList();
        if (!stated.isEmpty() && axes.isEmpty()) {
            throw new BadInputException(
                    file.place(),
                    "the stated columns hold no sensor with all three axes",
                    "Name them as in --columns time,acc_x,acc_y,acc_z");
        }
        return Table.open(
                file,
                cells -> stated.isEmpty()
                        ? !Triple.find(cells, file.name()).isEmpty()
                        : axes.stream()
                                        .filter(axis -> axis < cells.size()
                                                && NUMBER.matcher(cells.get(axis))
                                                        .matches())
                                        .count()
                                >= 2);
    }

    static BadInputException missing(SourceFile file, Table table, List<String> stated) {
        if (!table.next()) {
            return new BadInputException(file.place(), "it is empty", "Remove it, or save it again");
        }
        return table.refusal(
                stated.isEmpty()
                        ? "no header names the x, y and z of a sensor"
                        : "no row has numbers in the stated columns",
                "Name the columns in order with --columns, such as time,acc_x,acc_y,acc_z (- skips one)");
    }

    /** Of a table that has {@linkplain Table#started started}. */
    static Heading read(SourceFile file, Table table, List<String> stated) {
        List<String> names = new ArrayList<>(stated);
        if (stated.isEmpty() && table.next()) {
            names.addAll(table.cells());
        }
        table.requireWidth(names.size());
        table.allowCutEnd();
        int[] axes = axes(Triple.find(names, file.name()));
        if (axes.length == 0) {
            throw table.refusal("the header's quotation marks are out of place", "Mend the line");
        }
        boolean atData = table.next();
        for (int row = 0;
                row < MOST_UNIT_ROWS
                        && atData
                        && Arrays.stream(axes).noneMatch(axis -> table.isNumber(axis) || table.isMissing(axis));
                row++) {
            addUnits(names, table);
            atData = table.next();
        }
        List<Triple> triples = Triple.find(names, file.name());
        List<Integer> used =
                triples.stream().flatMap(triple -> triple.columns().stream()).toList();
        return new Heading(
                names,
                triples,
                TimeColumn.find(names).stream()
                        .filter(time -> !used.contains(time.column()))
                        .toList(),
                atData);
    }

    private static void addUnits(List<String> names, Table table) {
        for (int column = 0; column < names.size(); column++) {
            String unit = table.text(column).replaceAll("^[(\\[]|[)\\]]$", "");
            if (Unit.spelt(unit).isPresent() || unit.matches("[mun]?s")) {
                names.set(column, names.get(column) + " (" + unit + ")");
            }
        }
    }

    static int[] axes(List<Triple> triples) {
        return triples.stream()
                .flatMap(triple -> triple.columns().stream())
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** The remaining named columns. */
    List<LabelColumn> others(SourceFile file) {
        BitSet used = new BitSet();
        Arrays.stream(axes(triples)).forEach(used::set);
        times.forEach(time -> used.set(time.column()));
        return IntStream.range(0, names.size())
                .filter(column -> !used.get(column) && !names.get(column).matches("-?"))
                .mapToObj(column -> {
                    if (Triple.isAxis(names.get(column))) {
                        file.warn(
                                "'" + names.get(column)
                                        + "' is left out, as it is not one of a sensor's three axes; is one of x, y and z missing?");
                    }
                    return new LabelColumn(Table.name(names.get(column)), column);
                })
                .toList();
    }
}
