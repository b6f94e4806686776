package org.sagaimu.readers.internal.labels;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.LabelSpan;
import org.sagaimu.readers.internal.table.BinaryTables;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.readers.internal.table.SourceFile;

/** The labelled intervals of one file, whichever tool wrote it. */
public final class LabelFile {
    private static final Pattern UPLOAD_PREFIX = Pattern.compile("^[0-9a-f]{8}-");

    private final SourceFile file;
    private final List<String> tracks;
    private final List<Interval> intervals;
    private final boolean fromStart;

    /** {@code fromStart} says that the tool counts from the start of what it plays, and not on the recording's clock. */
    LabelFile(SourceFile file, List<String> tracks, List<Interval> intervals, boolean fromStart) {
        this.file = file;
        this.tracks = tracks;
        this.intervals = intervals;
        this.fromStart = fromStart;
    }

    LabelFile(SourceFile file, List<Interval> intervals, boolean fromStart) {
        this(file, intervals.stream().map(Interval::track).distinct().toList(), intervals, fromStart);
    }

    public static LabelFile read(SourceFile file) {
        try {
            if (file.hasExtension(".json")) {
                return new LabelFile(file, LabelStudio.read(file), false);
            }
            return file.hasExtension(".eaf")
                    ? new LabelFile(file, ElanDocument.read(file), true)
                    : IntervalTable.read(BinaryTables.asText(file).get(0));
        } catch (IOException e) {
            throw Source.unreadable(file.place(), e);
        }
    }

    public List<String> tracks() {
        return tracks;
    }

    /** The intervals by the {@link #key} of what they annotate, or else by that of this file. */
    public Map<String, LabelFile> byRecording() {
        Map<String, LabelFile> parts = new TreeMap<>();
        intervals.stream()
                .collect(Collectors.groupingBy(
                        interval -> key(interval.recording().isEmpty() ? file.name() : interval.recording())))
                .forEach((key, own) -> parts.put(key, new LabelFile(file, tracks, own, fromStart)));
        return parts;
    }

    /** What a recording's path and a tool's name for it have in common: no folder, extension or prefix of an upload. */
    public static String key(String path) {
        String name = path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1)
                .toLowerCase(Locale.ROOT);
        return UPLOAD_PREFIX.matcher(name).replaceFirst("").replaceFirst("\\.\\w{2,7}( \\(.*\\))?$", "");
    }

    /** All intervals or, if the file annotates several recordings, those of the one with this path. */
    public LabelFile ofRecording(String path) {
        Map<String, LabelFile> parts = byRecording();
        LabelFile own = parts.size() <= 1 ? this : parts.get(key(path));
        if (own == null) {
            throw new BadInputException(
                    file.place(),
                    "it annotates " + parts.size() + " recordings, and none is named " + key(path),
                    "Export the labels of each recording as a file of its own");
        }
        return own;
    }

    /** The spans by track, in seconds on the recording's clock. */
    public Map<String, List<LabelSpan>> spans(RecordedTime time) {
        ToDoubleFunction<Stamp> seconds = new Alignment(file, intervals, fromStart, time).choose();
        Map<String, List<LabelSpan>> spans = new TreeMap<>();
        tracks.forEach(track -> spans.put(track, new ArrayList<>()));
        for (Interval interval : intervals) {
            double startS = seconds.applyAsDouble(interval.start()) + 0.0;
            double endS = seconds.applyAsDouble(interval.end()) + 0.0;
            if (!(startS <= endS)) {
                throw interval.refusal();
            } else if (!interval.label().isEmpty()) {
                Objects.requireNonNull(spans.get(interval.track())).add(new LabelSpan(startS, endS, interval.label()));
            }
        }
        return spans;
    }
}
