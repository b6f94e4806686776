package org.sagaimu.readers.internal.labels;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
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
import org.sagaimu.data.internal.LabelTimeline;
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
    private final List<Origin> origins;

    /** Intervals that share less are taken to meet. */
    static final double MIN_OVERLAP_S = 0.1;

    /** How far into a file that a tool shows its times start. */
    record Origin(String path, double seconds) {}

    /** {@code fromStart} says that the tool counts from the start of what it plays, and not on the recording's clock. */
    LabelFile(SourceFile file, List<String> tracks, List<Interval> intervals, boolean fromStart, List<Origin> origins) {
        this.file = file;
        this.tracks = tracks;
        this.intervals = intervals;
        this.fromStart = fromStart;
        this.origins = origins;
    }

    LabelFile(SourceFile file, List<Interval> intervals, boolean fromStart) {
        this(file, intervals.stream().map(Interval::track).distinct().toList(), intervals, fromStart, List.of());
    }

    LabelFile withOrigins(List<Origin> shown) {
        return new LabelFile(file, tracks, intervals, fromStart, shown);
    }

    /** Whether the file is a tool's own document, and no table of intervals. */
    public static boolean isDocument(SourceFile file) {
        return file.hasExtension(".eaf") || LabelStudio.wrote(file);
    }

    public static LabelFile read(SourceFile file) {
        try {
            if (file.hasExtension(".eaf")) {
                return ElanDocument.read(file);
            }
            return LabelStudio.wrote(file)
                    ? new LabelFile(file, LabelStudio.read(file), false)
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
                .forEach((key, own) -> parts.put(key, new LabelFile(file, tracks, own, fromStart, origins)));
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

    /**
     * The spans by track, in seconds on a recording's clock.
     *
     * @param path the recording's
     * @param labels those that hold throughout it, one of which may name its subject
     */
    public Map<String, List<LabelSpan>> spans(RecordedTime time, String path, Collection<String> labels) {
        double originS = originS(path);
        List<Interval> own = ofSubject(labels).stream()
                .map(interval -> new Interval(
                        interval.start().plus(originS),
                        interval.end().plus(originS),
                        interval.track(),
                        interval.label(),
                        interval.recording(),
                        interval.subject(),
                        interval.place()))
                .toList();
        ToDoubleFunction<Stamp> seconds = new Alignment(file, own, fromStart, time).choose();
        Map<String, List<LabelSpan>> spans = new TreeMap<>();
        tracks.forEach(track -> spans.put(track, new ArrayList<>()));
        for (Interval interval : own) {
            double startS = seconds.applyAsDouble(interval.start()) + 0.0;
            double endS = seconds.applyAsDouble(interval.end()) + 0.0;
            if (!(startS <= endS)) {
                throw interval.refusal();
            } else if (!interval.label().isEmpty()) {
                Objects.requireNonNull(spans.get(interval.track())).add(new LabelSpan(startS, endS, interval.label()));
            }
        }
        spans.forEach(this::reportOverlaps);
        return spans;
    }

    private void reportOverlaps(String track, List<LabelSpan> spans) {
        LabelTimeline timeline = new LabelTimeline();
        for (LabelSpan span : spans) {
            boolean overwrites = span.startS() < span.endS()
                    && timeline.spans(span.startS(), span.endS()).stream()
                            .anyMatch(earlier -> !earlier.label().equals(span.label())
                                    && earlier.endS() - earlier.startS() > MIN_OVERLAP_S);
            file.warnings()
                    .count(
                            file.place(),
                            "intervals of " + track
                                    + " that overlap an earlier one of another class, and replace it there",
                            overwrites ? 1 : 0);
            timeline.add(span);
        }
    }

    /** All intervals or, if several subjects were observed, those of the one that a label names. */
    private List<Interval> ofSubject(Collection<String> labels) {
        List<String> subjects = intervals.stream()
                .map(Interval::subject)
                .filter(subject -> !subject.isEmpty())
                .distinct()
                .toList();
        if (subjects.size() < 2) {
            return intervals;
        }
        List<String> named = subjects.stream()
                .filter(subject -> labels.stream().anyMatch(subject::equalsIgnoreCase))
                .toList();
        if (named.size() != 1) {
            throw new BadInputException(
                    file.place(),
                    "it labels " + subjects.size() + " subjects ("
                            + String.join(", ", subjects.subList(0, Math.min(8, subjects.size())))
                            + "), and it is unclear which one wore the device",
                    "Name that one in a column user of the recordings' manifest.csv");
        }
        return intervals.stream()
                .filter(interval -> interval.subject().isEmpty() || named.contains(interval.subject()))
                .toList();
    }

    /** That of the shown file which has the recording's name, or else the one that they all share. */
    private double originS(String path) {
        List<Origin> named = origins.stream()
                .filter(origin -> key(origin.path).equals(key(path)))
                .toList();
        List<Origin> shown = named.isEmpty() ? origins : named;
        if (shown.stream().mapToDouble(Origin::seconds).distinct().count() > 1) {
            throw new BadInputException(
                    file.place(),
                    "its linked files start at different times, and none alone is named " + key(path),
                    "In ELAN, link the recording's own file and synchronise it");
        } else if (shown.isEmpty() || shown.get(0).seconds == 0) {
            return 0;
        }
        file.warn("its times are taken to start " + shown.get(0).seconds
                + " s into the recording, as they do in the linked file " + key(shown.get(0).path));
        return shown.get(0).seconds;
    }
}
