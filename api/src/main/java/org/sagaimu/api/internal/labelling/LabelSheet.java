package org.sagaimu.api.internal.labelling;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.sagaimu.api.internal.report.TextTable;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.IoFailures;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.WallClock;
import org.sagaimu.downstream.internal.labelling.TimeRange;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.readers.internal.table.Table;

/**
 * The table of {@code recording,start,end,TRACK...} that questions and answers are kept in. Each change reads the file
 * again and writes it whole, so it loses neither the other tracks' labels nor an edit that was made in the meantime.
 */
public record LabelSheet(Path file, String track) {
    private static final String DATE_TIME = "date_time";
    private static final Pattern TIME = Pattern.compile("-?\\d+\\.\\d+");
    private static final List<String> PLACE = List.of("recording", "start", "end", DATE_TIME);

    /** An interval of a recording and its label, which is empty for a question. Its times are rounded as the table rounds them. */
    public record Row(String recording, double startS, double endS, String label) {
        /** Refuses a missing part, since a row may come from a request or a file. */
        public Row {
            Objects.requireNonNull(recording);
            Objects.requireNonNull(label);
            startS = Math.round(1000 * startS) / 1000.0;
            endS = Math.round(1000 * endS) / 1000.0;
        }

        static Row of(Dataset data, TimeRange time, String label) {
            return new Row(
                    data.shortName(data.recordings().get(time.recording()).name()), time.startS(), time.endS(), label);
        }

        Row labelled(String other) {
            return new Row(recording, startS, endS, other);
        }
    }

    /** The cells of each row by their column's name. */
    private record Content(List<String> header, List<Map<String, String>> rows) {}

    /** Tracks are named as the data's readers name them. */
    public LabelSheet {
        track = Table.name(track);
        if (track.isEmpty() || PLACE.contains(track)) {
            throw new BadInputException(
                    "--task", "'" + track + "' cannot name a label track", "Give a name such as activity");
        }
    }

    /** The tracks that the file has a column for, if it exists. Any other kind of file is refused. */
    public List<String> tracks() {
        return read().header.stream().filter(name -> !PLACE.contains(name)).toList();
    }

    /** Replaces the rows that have no label on any track by new questions, which go last. */
    public void ask(List<Row> questions) {
        locked(() -> {
            Content content = read();
            content.rows.removeIf(LabelSheet::isBlank);
            questions.forEach(question -> content.rows.add(cells(question)));
            write(content);
            return content;
        });
    }

    private static boolean isBlank(Map<String, String> row) {
        return row.entrySet().stream()
                .allMatch(
                        cell -> PLACE.contains(cell.getKey()) || cell.getValue().isEmpty());
    }

    /** Does some work while no other process or thread changes the table through this method. */
    <T> T locked(Supplier<T> work) {
        Path lock = beside("lock");
        // A process may hold only one lock on a file, so its threads take turns first.
        synchronized (LabelSheet.class) {
            try {
                Path folder = Objects.requireNonNull(lock.getParent());
                if (!Files.isDirectory(folder)) {
                    Files.createDirectories(folder);
                }
                try (FileChannel channel =
                        FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                    channel.lock();
                    return work.get();
                }
            } catch (IOException e) {
                throw new BadInputException(
                        file.toString(),
                        "it cannot be locked for writing (" + IoFailures.reason(e) + ")",
                        "Choose a folder that you may write to");
            }
        }
    }

    /** A hidden file that belongs to the table. */
    Path beside(String extension) {
        Path real = real();
        return real.resolveSibling("." + real.getFileName() + "." + extension);
    }

    /** All links to one table share its lock, and stay links when it is written. */
    private Path real() {
        try {
            return file.toRealPath();
        } catch (IOException absent) {
            return file.toAbsolutePath();
        }
    }

    /** The rows that have a label on the track, in the table's order. */
    List<Row> answers() {
        return read().rows.stream()
                .filter(row -> !label(row).isEmpty())
                .map(this::row)
                .toList();
    }

    /**
     * Takes some answers out and puts others in. An answer for the same time as a row without one goes into that row, so
     * its other columns stay. The change is on the disk when this returns. The caller must hold {@link #locked}.
     */
    void replace(List<Row> removed, List<Row> added) {
        if (removed.isEmpty() && added.isEmpty()) {
            return;
        }
        Content content = read();
        Map<Row, Deque<Map<String, String>>> byContent = new HashMap<>();
        Function<Row, Deque<Map<String, String>>> holding =
                row -> byContent.computeIfAbsent(row, absent -> new ArrayDeque<>());
        content.rows.forEach(cells -> holding.apply(row(cells)).add(cells));
        Set<Map<String, String>> emptied = Collections.newSetFromMap(new IdentityHashMap<>());
        for (Row row : removed) {
            Map<String, String> cells = holding.apply(row).pollLast();
            if (cells != null) {
                cells.put(track, LabelTrack.NO_CLASS);
                emptied.add(cells);
                holding.apply(row.labelled(LabelTrack.NO_CLASS)).add(cells);
            }
        }
        for (Row row : added) {
            Map<String, String> cells =
                    holding.apply(row.labelled(LabelTrack.NO_CLASS)).pollLast();
            if (cells == null) {
                content.rows.add(cells(row));
            } else {
                cells.put(track, row.label);
            }
        }
        content.rows.removeIf(cells -> emptied.contains(cells) && isBlank(cells));
        write(content);
    }

    private String label(Map<String, String> cells) {
        return cells.getOrDefault(track, LabelTrack.NO_CLASS);
    }

    /** A row whose times are no numbers gets no duration. */
    private Row row(Map<String, String> cells) {
        String start = cells.getOrDefault("start", "");
        String end = cells.getOrDefault("end", "");
        boolean timed = TIME.matcher(start).matches() && TIME.matcher(end).matches();
        return new Row(
                cells.getOrDefault("recording", ""),
                timed ? Double.parseDouble(start) : 0,
                timed ? Double.parseDouble(end) : 0,
                label(cells));
    }

    private Map<String, String> cells(Row row) {
        return Map.of(
                "recording",
                row.recording,
                "start",
                TextTable.format("%.3f", row.startS),
                "end",
                TextTable.format("%.3f", row.endS),
                DATE_TIME,
                WallClock.text(row.startS),
                track,
                row.label);
    }

    private Content read() {
        Content content = new Content(new ArrayList<>(PLACE.subList(0, 3)), new ArrayList<>());
        if (!Files.exists(file)) {
            return content;
        } else if (!Files.isRegularFile(file)
                || !file.toString().toLowerCase(Locale.ROOT).matches(".*\\.(csv|tsv|txt)")) {
            throw noSheet();
        }
        try (Source source = Source.open(file);
                Table table = Table.open(source.files().get(0), "start")) {
            List<String> header = table.started() ? table.header() : List.of();
            // Titles above the table and columns without a name would be lost when it is written again.
            if (!header.containsAll(content.header)
                    || header.contains("")
                    || !table.preamble().stream().allMatch(String::isBlank)) {
                throw noSheet();
            }
            header.stream().filter(name -> !content.header.contains(name)).forEach(content.header::add);
            while (table.next()) {
                content.rows.add(row(table, header));
            }
            return content;
        }
    }

    private static Map<String, String> row(Table table, List<String> header) {
        List<String> cells = table.cells();
        if (cells.size() > header.size()) {
            throw table.refusal(
                    "the row has more cells than the header", "Put text that holds the separator in quotes");
        }
        Map<String, String> row = new HashMap<>();
        for (int column = 0; column < cells.size(); column++) {
            // A spreadsheet may have saved the times with decimal commas.
            boolean time = List.of("start", "end").contains(header.get(column)) && table.isNumber(column);
            row.put(
                    header.get(column),
                    time
                            ? TextTable.format("%.3f", table.number(column))
                            : cells.get(column).replaceFirst("^'(?=\\s*[-=+@])", ""));
        }
        return row;
    }

    private BadInputException noSheet() {
        return new BadInputException(
                file.toString(),
                "this exists, and is no CSV table that starts with the header recording,start,end",
                "Choose another name for the labels");
    }

    private void write(Content content) {
        List<String> header = new ArrayList<>(content.header);
        header.removeAll(List.of(DATE_TIME, track));
        if (content.rows.stream()
                .anyMatch(row -> !row.getOrDefault(DATE_TIME, "").isEmpty())) {
            header.add(PLACE.indexOf(DATE_TIME), DATE_TIME);
        }
        header.add(track);
        AtomicFiles.write(
                Files.isSymbolicLink(file) ? real() : file,
                new TextTable(
                                header,
                                content.rows.stream()
                                        .map(row -> header.stream()
                                                .map(column -> row.getOrDefault(column, ""))
                                                .toList())
                                        .toList())
                        .csv());
    }
}
