package org.sagaimu.readers.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.signal.Unit;
import org.sagaimu.readers.internal.header.ImuNames;
import org.sagaimu.readers.internal.header.TimeColumn;
import org.sagaimu.readers.internal.header.Triple;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.readers.internal.table.Table;

/**
 * The columns of a recording's table, as its header or the user names them.
 *
 * @param triples those to read
 * @param placements the names of the IMUs that stand side by side; empty if there is one
 * @param others the named columns that are neither a sensor nor a clock
 * @param rows the cells of the header and of the rows around it, which a logger may write again
 * @param atData whether the table stands on its first row of samples; if not, it has none
 */
record TableHeader(
        List<String> names,
        List<Triple> triples,
        List<String> placements,
        List<TimeColumn> times,
        List<Integer> others,
        Set<List<String>> rows,
        boolean atData) {
    static final Pattern NUMBER = Pattern.compile("[-+]?[.,]?\\d[\\d.,]*([eE][-+]?\\d+)?");
    private static final int MAX_UNIT_ROWS = 3;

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
                        ? Triple.mayBeIn(cells)
                                && !Triple.find(cells, file.name()).isEmpty()
                        : axes.stream()
                                        .filter(axis -> axis < cells.size()
                                                && NUMBER.matcher(cells.get(axis))
                                                        .matches())
                                        .count()
                                >= 2);
    }

    /** Of a table that has {@linkplain Table#started started}. */
    static TableHeader read(SourceFile file, Table table, List<String> stated, Selection selection) {
        List<String> names = new ArrayList<>(stated);
        Set<List<String>> rows =
                table.preamble().stream().map(table::split).collect(Collectors.toCollection(HashSet::new));
        if (stated.isEmpty() && table.next()) {
            names.addAll(table.cells());
            rows.add(table.cells());
        }
        table.requireWidth(names.size());
        table.padShortRows();
        List<Triple> all = Triple.find(names, file.name());
        int[] axes = axes(all);
        if (axes.length == 0) {
            throw table.refusal("the header's quotation marks are out of place", "Mend the line");
        }
        List<String> plain = List.copyOf(names);
        boolean grouped = stated.isEmpty() && addGroups(names, all, table);
        if (!selection.sensor().isEmpty() && all.size() == 1) {
            IntStream.range(0, Sensor.AXES)
                    .forEach(axis -> names.set(axes[axis], selection.sensor() + " " + "xyz".charAt(axis)));
        }
        boolean atData = table.next();
        for (int row = 0;
                row < MAX_UNIT_ROWS
                        && atData
                        && Arrays.stream(axes).noneMatch(axis -> table.isNumber(axis) || table.isMissing(axis));
                row++) {
            addUnits(names, table);
            rows.add(table.cells());
            atData = table.next();
        }
        all = names.equals(plain) ? all : Triple.find(names, selection.sensor().isEmpty() ? file.name() : "");
        return of(names, all, ImuNames.of(all, grouped), selection.placement(), rows, atData);
    }

    private static TableHeader of(
            List<String> names,
            List<Triple> all,
            Map<Triple, String> imus,
            String placement,
            Set<List<String>> rows,
            boolean atData) {
        BitSet used = new BitSet();
        Arrays.stream(axes(all)).forEach(used::set);
        List<TimeColumn> times = TimeColumn.find(names).stream()
                .filter(time -> !used.get(time.column()))
                .toList();
        times.forEach(time -> used.set(time.column()));
        List<Integer> others = IntStream.range(0, names.size())
                .filter(column -> !used.get(column) && !Set.of("", "-").contains(names.get(column)))
                .boxed()
                .toList();
        List<String> placements = imus.values().stream().distinct().toList();
        if (!placements.contains(placement)) {
            return new TableHeader(names, all, placements, times, others, rows, atData);
        }
        List<Triple> own = all.stream()
                .filter(triple -> placement.equals(imus.get(triple)))
                .toList();
        return new TableHeader(names, own, List.of(), ownTimes(times, placements, placement), others, rows, atData);
    }

    /** An IMU may have a clock of its own, which its name or its turn among columns of one name shows. */
    private static List<TimeColumn> ownTimes(List<TimeColumn> times, List<String> placements, String placement) {
        if (times.size() == placements.size()
                && times.stream().map(TimeColumn::title).distinct().count() == 1) {
            return List.of(times.get(placements.indexOf(placement)));
        }
        List<TimeColumn> own = times.stream()
                .filter(time -> ImuNames.mentions(time.title(), placement))
                .toList();
        return own.isEmpty() ? times : own;
    }

    /** Where names repeat, the row above may name their groups, as pandas and merged cells do. Says whether it does. */
    private static boolean addGroups(List<String> names, List<Triple> triples, Table table) {
        if (table.preamble().isEmpty()
                || triples.stream().map(Triple::title).distinct().count() == triples.size()) {
            return false;
        }
        List<String> above = table.split(table.preamble().get(table.preamble().size() - 1));
        for (int column : axes(triples)) {
            int group = Math.min(column, above.size() - 1);
            while (group > 0 && above.get(group).isEmpty()) {
                group--;
            }
            names.set(column, (group < 0 ? "" : above.get(group) + " ") + names.get(column));
        }
        return true;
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

    /** A column's name as a label track has it. */
    String name(int column) {
        return Table.name(names.get(column));
    }
}
