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
    private static final int MAX_GROUP_ROWS = 3;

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
        table.padShortRows();
        boolean atData = firstRow(names, table);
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
        boolean hasRow = atData;
        List<TimeColumn> clocks = TimeColumn.find(names).stream()
                .map(time -> hasRow ? time.dated(names, table) : time)
                .toList();
        return of(names, all, clocks, ImuNames.of(all, grouped), selection.placement(), rows, atData);
    }

    private static TableHeader of(
            List<String> names,
            List<Triple> all,
            List<TimeColumn> clocks,
            Map<Triple, String> imus,
            String placement,
            Set<List<String>> rows,
            boolean atData) {
        BitSet used = new BitSet();
        Arrays.stream(axes(all)).forEach(used::set);
        clocks.stream()
                .mapToInt(TimeColumn::dateColumn)
                .filter(column -> column >= 0)
                .forEach(used::set);
        List<TimeColumn> times =
                clocks.stream().filter(time -> !used.get(time.column())).toList();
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

    /** While names repeat, each row above may name their groups, as pandas and merged cells do. Says whether one does. */
    private static boolean addGroups(List<String> names, List<Triple> triples, Table table) {
        int line = table.preamble().size();
        for (;
                line > Math.max(0, table.preamble().size() - MAX_GROUP_ROWS)
                        && triples.stream()
                                        .map(triple ->
                                                names.get(triple.columns().get(0)))
                                        .distinct()
                                        .count()
                                < triples.size();
                line--) {
            List<String> above = table.split(table.preamble().get(line - 1));
            List<String> groups = groups(above);
            for (int column : axes(triples)) {
                names.set(
                        column,
                        (groups.isEmpty() ? "" : groups.get(Math.min(column, groups.size() - 1)) + " ")
                                + names.get(column));
            }
            TimeColumn.find(above).stream()
                    .filter(time -> time.column() < names.size()
                            && names.get(time.column()).isEmpty())
                    .forEach(time -> names.set(time.column(), time.title()));
        }
        return line < table.preamble().size();
    }

    /** The group of each column: the last filled cell up to it. Where numbers and names take turns, a number gets the name after it. */
    private static List<String> groups(List<String> cells) {
        List<String> filled =
                cells.stream().skip(1).filter(cell -> !cell.isEmpty()).toList();
        boolean numbered = filled.size() % 2 == 0
                && IntStream.range(0, filled.size())
                        .allMatch(i -> NUMBER.matcher(filled.get(i)).matches() == (i % 2 == 0));
        List<String> groups = new ArrayList<>();
        for (int column = 0, last = -1; column < cells.size(); column++) {
            last += column > 0 && !cells.get(column).isEmpty() ? 1 : 0;
            groups.add(last < 0 ? cells.get(0) : filled.get(numbered ? last | 1 : last));
        }
        return groups;
    }

    /** Moves to the first row, if there is one. R names no column for its row names, which it quotes, unlike its numbers. */
    private static boolean firstRow(List<String> names, Table table) {
        table.requireWidth(names.size() + 1);
        boolean found = table.next();
        if (found && table.cells().size() > names.size() && table.startsWithRowName()) {
            names.add(0, "");
        }
        table.requireWidth(names.size());
        if (found && table.cells().size() > names.size()) {
            throw table.refusal(
                    "the row has " + (names.size() + 1) + " cells where " + names.size() + " columns are named",
                    "Name every column, in the header or with --columns, where - skips one such as R's row names");
        }
        return found;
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
