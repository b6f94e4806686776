package org.sagaimu.readers.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sagaimu.core.internal.Warnings;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelSpan;
import org.sagaimu.data.internal.LabelTimeline;
import org.sagaimu.data.internal.Recording;
import org.sagaimu.data.internal.Segment;
import org.sagaimu.readers.internal.clock.Tick;
import org.sagaimu.readers.internal.labels.LabelFile;
import org.sagaimu.readers.internal.labels.RecordedTime;
import org.sagaimu.readers.internal.table.BinaryTables;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.readers.internal.table.Table;

/**
 * Labels a dataset from one table of {@code recording,start,end,TRACK...}, in the names and seconds that predict prints,
 * or from any other {@link LabelFile}.
 */
final class LabelTable {
    /** Beside the times and the recording, the columns that predict and suggest write which are no labels. */
    private static final Set<String> NO_TRACKS =
            Set.of("", "recording", "start", "end", "date_time", "probability", "high_probability", "unknown_score");

    private final Dataset data;
    private final Map<String, Integer> recordingsByName = new HashMap<>();
    private final List<Map<String, LabelTimeline>> timelines = new ArrayList<>();
    private final Warnings warnings = new Warnings();

    private LabelTable(Dataset data) {
        this.data = data;
        for (Recording recording : data.recordings()) {
            recordingsByName.put(recording.name(), timelines.size());
            recordingsByName.put(data.shortName(recording.name()), timelines.size());
            timelines.add(new TreeMap<>());
        }
    }

    /** The table's tracks replace those of the same name in the data. Where rows overlap, the later one wins. */
    static Dataset apply(Path file, Dataset data) {
        if (Files.isDirectory(file)) {
            throw new BadInputException(file.toString(), "this is a folder", "Give --labels one table");
        }
        LabelTable labels = new LabelTable(data);
        try (Source source = Source.open(file)) {
            if (source.files().size() != 1) {
                throw new BadInputException(file.toString(), "it is not one file", "Give --labels one table");
            }
            labels.read(source.files().get(0));
            List<Recording> labelled = IntStream.range(0, data.recordings().size())
                    .mapToObj(number -> data.recordings().get(number).labelled(labels.timelines.get(number)))
                    .toList();
            return data.relabelled(
                    labelled,
                    Stream.concat(source.warnings().lines("").stream(), labels.warnings.lines("").stream())
                            .toList());
        }
    }

    private void read(SourceFile file) {
        if (!LabelFile.isDocument(file)) {
            try (Table table = Table.open(
                    BinaryTables.asText(file).get(0),
                    cells -> cells.stream().map(Table::name).toList().containsAll(List.of("start", "end")))) {
                if (table.started()) {
                    read(table);
                    return;
                }
            }
        }
        read(LabelFile.read(file), file);
    }

    /** A tool's file names what it annotates, or is itself named after it. One recording needs no name. */
    private void read(LabelFile labels, SourceFile file) {
        addTracks(labels.tracks());
        Map<String, List<Integer>> byKey = IntStream.range(0, timelines.size())
                .boxed()
                .collect(Collectors.groupingBy(
                        number -> LabelFile.key(data.recordings().get(number).name())));
        Map<String, LabelFile> parts = labels.byRecording();
        parts.forEach((key, part) -> {
            List<Integer> numbers =
                    timelines.size() == 1 && parts.size() == 1 ? List.of(0) : byKey.getOrDefault(key, List.of());
            long files = numbers.stream()
                    .map(number -> data.recordings().get(number).name().replaceFirst(" \\([^/]*\\)$", ""))
                    .distinct()
                    .count();
            if (files == 0 && parts.keySet().stream().anyMatch(byKey::containsKey)) {
                warnings.add("--labels", "its labels of " + key + " are left out, as no recording has that name");
            } else if (files != 1) {
                throw new BadInputException(
                        file.place(),
                        "it labels '" + key + "', and " + files + " recordings have that name",
                        "Name each recording's label file in the column intervals of a manifest.csv");
            }
            numbers.forEach(number -> label(number, part));
        });
    }

    private void label(int number, LabelFile labels) {
        Recording recording = data.recordings().get(number);
        double startS =
                recording.segments().stream().mapToDouble(Segment::startS).min().orElse(0);
        double endS =
                recording.segments().stream().mapToDouble(Segment::endS).max().orElse(0);
        Map<String, List<LabelSpan>> spans = labels.spans(
                new RecordedTime(startS, endS, Tick.SECOND, false, DoubleUnaryOperator.identity(), null),
                recording.name(),
                recording.labels().values());
        spans.forEach((track, own) ->
                own.forEach(Objects.requireNonNull(timelines.get(number).get(track))::add));
        if (spans.values().stream()
                .flatMap(List::stream)
                .noneMatch(span -> span.startS() < endS && span.endS() > startS)) {
            warnings.add("--labels", "none of its intervals lies inside " + data.shortName(recording.name()));
        }
    }

    private void addTracks(List<String> tracks) {
        tracks.stream()
                .filter(data.trackNames()::contains)
                .forEach(track -> warnings.add(
                        "--labels", "the table's column " + track + " replaces the recordings' own labels"));
        timelines.forEach(own -> tracks.forEach(track -> own.put(track, new LabelTimeline())));
    }

    private void read(Table table) {
        List<String> header = table.header();
        List<String> tracks = header.stream()
                .filter(name -> !NO_TRACKS.contains(name) && !name.matches("probability[_ ].*"))
                .toList();
        if (tracks.isEmpty() || (!header.contains("recording") && timelines.size() > 1)) {
            throw table.refusal(
                    "it lacks recording, start, end or a label column",
                    "Begin it with a header such as recording,start,end,activity");
        }
        addTracks(tracks);
        while (table.next()) {
            List<String> cells = table.cells();
            if (cells.size() > header.size()) {
                throw table.refusal(
                        "the row has more cells than the header", "Put text that holds the separator in quotes");
            }
            Function<String, String> cell =
                    name -> header.indexOf(name) < cells.size() ? table.text(header.indexOf(name)) : "";
            List<String> filled = tracks.stream()
                    .filter(track -> !cell.apply(track).isEmpty() && !table.isMissing(header.indexOf(track)))
                    .toList();
            if (tracks.stream().anyMatch(track -> !cell.apply(track).isEmpty() && !filled.contains(track))) {
                warnings.add(table.place(), "a label such as N/A stands for a missing value, and is left out");
            }
            if (filled.isEmpty()) {
                continue;
            }
            int recording = header.contains("recording") ? recording(table, unescaped(cell.apply("recording"))) : 0;
            double startS = cell.apply("start").isEmpty() ? Double.NaN : table.number(header.indexOf("start"));
            double endS = cell.apply("end").isEmpty() ? Double.NaN : table.number(header.indexOf("end"));
            requireInside(table, data.recordings().get(recording), startS, endS);
            if (data.recordings().get(recording).isConstant(startS, endS)) {
                warnings.add(table.place(), "the signal is constant throughout the row; check that the sensor was on");
            }
            for (String track : filled) {
                LabelTimeline timeline =
                        Objects.requireNonNull(timelines.get(recording).get(track));
                LabelSpan span = new LabelSpan(startS, endS, unescaped(cell.apply(track)));
                if (timeline.spans(startS, endS).stream().anyMatch(span::contradicts)) {
                    warnings.add(table.place(), "the row overrides an earlier one that gives this time another class");
                }
                timeline.add(span);
            }
        }
    }

    /** Without the apostrophe that predict puts before text which a spreadsheet would run as a formula. */
    private static String unescaped(String cell) {
        return cell.replaceFirst("^'(?=\\s*[-=+@])", "");
    }

    /** A name may also be the end of a recording's path, if it fits only one. */
    private int recording(Table table, String name) {
        return recordingsByName.computeIfAbsent(name, unknown -> {
            String ending = "/" + name.replace('\\', '/').replaceFirst("^\\./", "");
            int[] matches = IntStream.range(0, timelines.size())
                    .filter(number -> ("/" + data.recordings().get(number).name()).endsWith(ending))
                    .toArray();
            if (matches.length != 1) {
                throw table.refusal(
                        matches.length + " recordings are named '" + name + "'",
                        "Use the names that predict prints, such as "
                                + data.shortName(data.recordings()
                                        .get(matches.length > 0 ? matches[0] : 0)
                                        .name()));
            }
            return matches[0];
        });
    }

    private void requireInside(Table table, Recording recording, double startS, double endS) {
        if (!(startS < endS)) {
            throw table.refusal("the row lacks a time, or does not end after it starts", "Correct or remove the row");
        }
        double firstS =
                recording.segments().stream().mapToDouble(Segment::startS).min().orElse(startS);
        double lastS =
                recording.segments().stream().mapToDouble(Segment::endS).max().orElse(endS);
        if (endS <= firstS || startS >= lastS) {
            throw table.refusal(
                    String.format(
                            Locale.ROOT,
                            "the row lies outside its recording, which runs from %.3f to %.3f s",
                            firstS,
                            lastS),
                    "Give seconds on the recording's own clock, as predict prints them");
        }
        if (Math.max(firstS - startS, endS - lastS) > data.windowing().durationS()) {
            warnings.add(table.place(), "the row reaches far beyond its recording; check its times");
        }
        if (recording.segments().stream()
                        .filter(segment -> segment.startS() <= startS && startS < segment.endS())
                        .count()
                > 1) {
            throw table.refusal(
                    "the recording's clock starts again, and passes this time twice",
                    "Save each run of the clock as a file of its own");
        }
    }
}
