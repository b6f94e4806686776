package org.sagaimu.readers.internal.labels;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.readers.internal.header.TimeColumn;
import org.sagaimu.readers.internal.table.Dates;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.readers.internal.table.Table;

/** Reads tables of intervals: {@code start,end,TRACK...}, and the exports of Audacity, ELAN and BORIS. */
final class IntervalTable {
    /** What may follow the name of a time. Frames, samples and minutes may not, since they would be misread. */
    private static final String UNIT =
            "(_?(date_?)?time(stamp)?)?(_?[(\\[]?([mun]?s|m?secs?|(milli)?seconds|millis|(hh:mm:)?ss_ms(ec)?)[)\\]]?)?";

    private static final Pattern START = Pattern.compile("(start|begin|onset)" + UNIT + "|from");
    private static final Pattern END = Pattern.compile("(end|stop|offset)" + UNIT + "|to");
    private static final Pattern DURATION = Pattern.compile("duration" + UNIT);
    /** The columns that say what was annotated, best first. */
    private static final List<String> RECORDING = List.of("recording", "file", "file_path", "observation_id");

    private static final Pattern TIME = Pattern.compile("\\d[\\d:.,]*");

    private final SourceFile file;
    private final Table table;
    private final Dates dates = new Dates();
    /** The track of each of BORIS's behaviors that has a category. */
    private final Map<String, String> categories = new HashMap<>();

    private int subjectColumn = -1;
    private int categoryColumn = -1;
    private final List<Interval> intervals = new ArrayList<>();

    private IntervalTable(SourceFile file, Table table) {
        this.file = file;
        this.table = table;
    }

    static LabelFile read(SourceFile file) {
        try (Table table = Table.open(
                file, cells -> isHeader(cells.stream().map(Table::name).toList()))) {
            if (table.started()) {
                return new IntervalTable(file, table).withHeader();
            }
        }
        try (Table table = Table.open(file, cells -> firstTime(cells) >= 0)) {
            // A line with as many cells above the rows is a header that was not understood.
            if (!table.started()
                    || table.preamble().stream()
                            .anyMatch(line -> table.split(line).size() > 2)) {
                throw new BadInputException(
                        file.place(),
                        "it lacks start, end or a label column",
                        "Begin it with a header such as start,end,activity, over times rather than frames or rows");
            }
            return new IntervalTable(file, table).withoutHeader();
        }
    }

    private static boolean isHeader(List<String> names) {
        return (column(names, START) >= 0 && (column(names, END) >= 0 || column(names, DURATION) >= 0))
                || eventKind(names) >= 0;
    }

    private static int column(List<String> names, Pattern pattern) {
        return IntStream.range(0, names.size())
                .filter(column -> pattern.matcher(names.get(column)).matches())
                .findFirst()
                .orElse(-1);
    }

    /** In BORIS's tabular export, each START and STOP is a row. This is the column that says which. */
    private static int eventKind(List<String> names) {
        if (!names.containsAll(List.of("time", "behavior"))) {
            return -1;
        }
        return names.contains("status") ? names.indexOf("status") : names.indexOf("behavior_type");
    }

    private LabelFile withHeader() {
        List<String> names = table.header();
        table.requireWidth(names.size());
        boolean plain = names.containsAll(List.of("start", "end"));
        boolean boris = !plain && names.contains("behavior");
        if (boris) {
            subjectColumn = names.indexOf("subject");
            categoryColumn = names.indexOf("behavioral_category");
        }
        // ELAN leaves out no cell, but editors trim the tabs at a line's end.
        if (!plain) {
            table.padShortRows();
        }
        int recording = plain
                ? -1
                : RECORDING.stream()
                        .filter(names::contains)
                        .findFirst()
                        .map(names::indexOf)
                        .orElse(-1);
        if (column(names, START) < 0) {
            return events(names, recording);
        }
        Map<String, Integer> tracks = new TreeMap<>();
        for (String name : names) {
            boolean time = plain
                    ? name.equals("start") || name.equals("end")
                    : Stream.of(START, END, DURATION)
                            .anyMatch(pattern -> pattern.matcher(name).matches());
            // ELAN may add the same times in video frames.
            time |= !plain && name.matches("(begin_time|end_time|duration)_.*");
            if (boris ? name.equals("behavior") : !time && !name.isEmpty() && (plain || !RECORDING.contains(name))) {
                tracks.put(boris ? Interval.ACTIVITY : name, names.indexOf(name));
            }
        }
        if (tracks.isEmpty()) {
            throw table.refusal(
                    "it lacks start, end or a label column", "Begin it with a header such as start,end,activity");
        }
        int start = plain ? names.indexOf("start") : column(names, START);
        int end = plain ? names.indexOf("end") : column(names, END) >= 0 ? column(names, END) : column(names, DURATION);
        Double startUnit = unit(names.get(start));
        Double endUnit = unit(names.get(end));
        int date = names.indexOf("date");
        boolean lasts = DURATION.matcher(names.get(end)).matches();
        while (table.next()) {
            Stamp from = Stamp.of(table, start, startUnit, dates);
            Stamp to = Stamp.of(table, end, endUnit != null ? endUnit : startUnit, dates);
            if (date >= 0 && from.form() == Stamp.Form.COLONS) {
                from = from.on(table.text(date), table.text(start));
                to = lasts ? to : to.on(table.text(date), table.text(end));
                to = to.dayFirstS() < from.dayFirstS() ? to.nextDay() : to;
            }
            for (Map.Entry<String, Integer> track : tracks.entrySet()) {
                add(from, lasts ? from.plus(to.value()) : to, track.getKey(), table.text(track.getValue()), recording);
            }
        }
        return boris
                ? behaviors()
                : new LabelFile(
                        file,
                        List.copyOf(tracks.keySet()),
                        intervals,
                        names.get(start).startsWith("begin_time_"),
                        List.of());
    }

    /** BORIS's behaviors are one track, unless those of different categories overlap. Each category is then a track. */
    private LabelFile behaviors() {
        Map<List<String>, Map<String, Double>> endsByCategory = new HashMap<>();
        boolean overlap = false;
        for (Interval next : intervals.stream()
                .filter(interval -> interval.end().value() > interval.start().value())
                .sorted(Comparator.comparingDouble(interval -> interval.start().value()))
                .toList()) {
            Map<String, Double> ends = endsByCategory.computeIfAbsent(
                    List.of(next.recording(), next.subject()), absent -> new HashMap<>());
            String own = categories.getOrDefault(next.label(), Interval.ACTIVITY);
            overlap |= ends.entrySet().stream()
                    .anyMatch(other -> !other.getKey().equals(own)
                            && other.getValue() > next.start().value() + LabelFile.MIN_OVERLAP_S);
            ends.merge(own, next.end().value(), Math::max);
        }
        if (!overlap) {
            return new LabelFile(file, List.of(Interval.ACTIVITY), intervals, true, List.of());
        }
        file.warn("behaviors of different categories overlap, so each category is a label track");
        return new LabelFile(
                file,
                intervals.stream()
                        .filter(interval -> !interval.label().isEmpty())
                        .map(interval -> interval.onTrack(categories.getOrDefault(interval.label(), Interval.ACTIVITY)))
                        .toList(),
                true);
    }

    /** ELAN heads its seconds ss.msec, and its milliseconds msec. */
    private static @Nullable Double unit(String name) {
        return name.endsWith("ss_msec") || name.endsWith("ss_ms") ? Double.valueOf(1) : TimeColumn.unitOf(name);
    }

    private LabelFile events(List<String> names, int recording) {
        Map<String, Stamp> open = new HashMap<>();
        while (table.next()) {
            String behavior = table.text(names.indexOf("behavior"));
            String key = String.join("\n", cell(recording), cell(subjectColumn), behavior);
            Stamp time = Stamp.of(table, names.indexOf("time"), 1.0, dates);
            if (table.is(eventKind(names), "START")) {
                open.put(key, time);
            } else if (table.is(eventKind(names), "STOP") && open.containsKey(key)) {
                add(Objects.requireNonNull(open.remove(key)), time, Interval.ACTIVITY, behavior, recording);
            }
        }
        file.warnings().count(file.place(), "behaviors left out for starting and never stopping", open.size());
        return behaviors();
    }

    /** Audacity writes a start, an end and a label. ELAN writes a tier and a participant first. */
    private static int firstTime(List<String> cells) {
        return IntStream.range(0, Math.min(3, cells.size() - 2))
                .filter(column -> TIME.matcher(cells.get(column)).matches()
                        && TIME.matcher(cells.get(column + 1)).matches())
                .findFirst()
                .orElse(-1);
    }

    private LabelFile withoutHeader() {
        file.warnings()
                .count(
                        file.place(),
                        "lines skipped above the first interval",
                        table.preamble().stream()
                                .filter(line -> !line.isBlank())
                                .count());
        while (table.next()) {
            List<String> cells = table.cells();
            // Under a label, Audacity may give its frequencies after a backslash. A label may be empty.
            if (cells.get(0).equals("\\") || cells.size() == 2) {
                continue;
            }
            int first = firstTime(cells);
            if (first < 0) {
                throw table.refusal("the row is not a start, an end and a label", "Correct or remove the row");
            } else if (first == 0) {
                add(
                        Stamp.of(table, 0, 1.0, dates),
                        Stamp.of(table, 1, 1.0, dates),
                        Interval.ACTIVITY,
                        String.join(" ", cells.subList(2, cells.size())),
                        -1);
            } else {
                elanRow(cells, first);
            }
        }
        return new LabelFile(file, intervals, true);
    }

    /** The start in one or more formats, then the end in the same ones, perhaps the duration, and the annotation. */
    private void elanRow(List<String> cells, int first) {
        int end = first + 1;
        while (end < cells.size() && !format(cells.get(end)).equals(format(cells.get(first)))) {
            end++;
        }
        int formats = end - first;
        int label = first + 2 * formats;
        if (label > cells.size()) {
            throw table.refusal("the row has no end time", "Export it from ELAN with begin and end times");
        }
        // A lone number after the end is a numbered class rather than a duration.
        if (label < cells.size()
                && format(cells.get(label)).equals(format(cells.get(first)))
                && (label + 1 < cells.size() || !format(cells.get(first)).equals("0"))) {
            label += formats;
        }
        double perSecond = format(cells.get(first)).equals("0") ? 1000 : 1;
        add(
                Stamp.of(table, first, perSecond, dates),
                Stamp.of(table, end, perSecond, dates),
                Table.name(cells.get(0)),
                label < cells.size() ? cells.get(label) : "",
                -1);
    }

    private static String format(String cell) {
        return cell.replaceAll("\\d+", "0");
    }

    private void add(Stamp start, Stamp end, String track, String label, int recordingColumn) {
        if (!cell(categoryColumn).isEmpty() && !table.isMissing(categoryColumn)) {
            categories.put(label, Table.name(cell(categoryColumn)));
        }
        String subject = cell(subjectColumn).equalsIgnoreCase("No focal subject") ? "" : cell(subjectColumn);
        intervals.add(new Interval(start, end, track, label, cell(recordingColumn), subject, table.place()));
    }

    private String cell(int column) {
        return column < 0 ? "" : table.text(column);
    }
}
