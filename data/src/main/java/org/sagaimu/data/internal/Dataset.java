package org.sagaimu.data.internal;

import java.nio.file.Path;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;

/**
 * Recordings seen as windows, numbered by recording and then by time. A window is a view: the samples
 * are held once. Immutable and thread-safe.
 */
public final class Dataset {
    /** A window, with where each of the dataset's sensors starts in it. */
    private record View(int recording, int firstOfSegment, Recording.Window window, int[] sensorOffsets) {}

    /** The dataset that further windows were appended to, and for each of those the nearest of its own. */
    private record Extension(Dataset recorded, int[] nearest) {}

    /** A task with more classes is almost always a column of identifiers, and its confusion matrix exhausts the heap. */
    private static final int MAX_CLASSES = 2000;

    private final Windowing windowing;
    private final List<Recording> recordings;
    private final Origin origin;
    private final List<View> views = new ArrayList<>();
    private final Map<String, LabelTrack> tracks = new TreeMap<>();
    private final int[] sessionOfRecording;
    private final @Nullable Extension extension;
    private @Nullable String fingerprint;

    /** Every recording must have the sensors that {@code windowing} names. */
    public Dataset(Windowing windowing, List<Recording> recordings, Origin origin) {
        this(windowing, recordings, origin, null);
    }

    private Dataset(Windowing windowing, List<Recording> recordings, Origin origin, @Nullable Extension extension) {
        this.extension = extension;
        this.windowing = windowing;
        this.recordings = List.copyOf(recordings);
        this.origin = origin;
        this.sessionOfRecording = Sessions.of(recordings);
        Set<String> names = new HashSet<>();
        for (int number = 0; number < recordings.size(); number++) {
            Recording recording = recordings.get(number);
            names.addAll(recording.labels().keySet());
            names.addAll(recording.windowLabels().keySet());
            int[] offsets = IntStream.range(
                            0, Math.max(1, windowing.placements().size()))
                    .flatMap(placement -> windowing.sensors().stream()
                            .mapToInt(sensor -> placement * recording.sensors().size()
                                    + recording.sensors().indexOf(sensor)))
                    .map(sensor -> sensor * Sensor.AXES * windowing.length())
                    .toArray();
            int first = views.size();
            for (Recording.Window window : recording.windows()) {
                first = window.continues() ? first : views.size();
                views.add(new View(number, first, window, offsets));
            }
        }
        for (String name : names) {
            tracks.put(
                    name,
                    new LabelTrack(
                            name,
                            recordings.stream()
                                    .flatMap(recording -> classesOf(recording, name).stream())
                                    .toList()));
        }
    }

    /** The windows of several datasets in their order, with the sensors that all of them have. */
    public static Dataset join(List<Dataset> parts) {
        List<Sensor> shared = new ArrayList<>(List.of(Sensor.values()));
        parts.forEach(part -> shared.retainAll(part.windowing.sensors()));
        if (shared.isEmpty()) {
            throw new BadInputException("the datasets", "they share no sensor", "Pretrain on each alone");
        }
        Windowing first = parts.get(0).windowing;
        if (parts.stream().anyMatch(part -> !part.windowing.placements().equals(first.placements()))) {
            throw new BadInputException(
                    "the datasets", "they stack different placements", "Name those that all have in window.placements");
        }
        return new Dataset(
                first.withSensors(shared)
                        .withAxes(Axes.common(parts.stream()
                                .map(part -> part.windowing.axes())
                                .toList())),
                parts.stream().flatMap(part -> part.recordings.stream()).toList(),
                Origin.NONE);
    }

    /** Appends windows that were cut from these recordings at other times. {@code nearest} has a window for each. */
    Dataset extend(List<Recording> more, int[] nearest) {
        return new Dataset(
                windowing,
                Stream.concat(recordings.stream(), more.stream()).toList(),
                origin,
                new Extension(this, nearest));
    }

    /** This dataset without any appended windows. The others keep their numbers. */
    public Dataset recorded() {
        return extension == null ? this : extension.recorded;
    }

    /** Whether a window was appended to those of {@link #recorded}. */
    public boolean isAppended(int window) {
        return window >= recorded().size();
    }

    /** The window itself or, for an appended one, the nearest window of {@link #recorded}. */
    public int recordedWindow(int window) {
        return extension == null || window < extension.recorded.size()
                ? window
                : extension.nearest[window - extension.recorded.size()];
    }

    private static List<String> classesOf(Recording recording, String track) {
        String throughout = recording.labels().getOrDefault(track, LabelTrack.NO_CLASS);
        return recording
                .windowLabels()
                .getOrDefault(track, Collections.nCopies(recording.windows().size(), throughout));
    }

    /** The shape of the windows, with the sensors resolved. */
    public Windowing windowing() {
        return windowing;
    }

    /** The number of windows. */
    public int size() {
        return views.size();
    }

    public int channels() {
        return Math.max(1, windowing.placements().size()) * windowing.sensors().size() * Sensor.AXES;
    }

    public int length() {
        return windowing.length();
    }

    /** Writes a window as {@code [channel][time]}, without allocating. */
    public void copy(int window, float[] into) {
        copy(window, 0, length(), into, 0);
    }

    /** A window in a new array. */
    public float[] window(int window) {
        float[] values = new float[channels() * length()];
        copy(window, values);
        return values;
    }

    public List<float[]> allWindows() {
        return windows(numbers());
    }

    /** Some windows as a list that copies each when it is asked for. */
    public List<float[]> windows(int[] numbers) {
        return new AbstractList<>() {
            @Override
            public float[] get(int index) {
                return window(numbers[index]);
            }

            @Override
            public int size() {
                return numbers.length;
            }
        };
    }

    /** Writes {@code count} samples of each channel, from time {@code from} here to time {@code to} in {@code into}. */
    public void copy(int window, int from, int count, float[] into, int to) {
        copy(views.get(window), from, count, into, to);
    }

    /** Copies from the {@linkplain Segment#remainder remainder} that follows a window. */
    void copyRemainder(int window, Recording.Window remainder, int from, int count, float[] into, int to) {
        View view = views.get(window);
        copy(new View(view.recording, view.firstOfSegment, remainder, view.sensorOffsets), from, count, into, to);
    }

    private void copy(View view, int from, int count, float[] into, int to) {
        for (int channel = 0; channel < channels(); channel++) {
            int start =
                    view.window.offset() + view.sensorOffsets[channel / Sensor.AXES] + channel % Sensor.AXES * length();
            view.window.page().values().get(start + from, into, channel * length() + to, count);
        }
    }

    /** The file or folder that was read; empty if there were several. */
    public Path path() {
        return origin.path();
    }

    /** The files on disk that the recordings and their labels were read from. */
    public List<Path> files() {
        return List.copyOf(origin.files());
    }

    Origin origin() {
        return origin;
    }

    public List<Recording> recordings() {
        return recordings;
    }

    /** The same windows under other labels, with the warnings about those. */
    public Dataset relabelled(List<Recording> labelled, List<String> warnings) {
        return new Dataset(windowing, labelled, origin.noting(List.of(), warnings));
    }

    /** A recording's name as predictions show it: its path inside the folder or zip that was read. */
    public String shortName(String recording) {
        return recording.startsWith(path() + "/")
                ? recording.substring(path().toString().length() + 1)
                : recording;
    }

    public Companions companions(int window) {
        return recordings.get(recording(window)).companions();
    }

    public List<Preview> previews() {
        return origin.previews();
    }

    public String recordingName(int window) {
        return recordings.get(recording(window)).name();
    }

    /** The number of the recording that holds the window. */
    public int recording(int window) {
        return views.get(window).recording();
    }

    /** Whether {@code window + 1} follows this window in time without a gap. */
    public boolean continuesInto(int window) {
        return window + 1 < size() && unbroken(window, window + 1);
    }

    /** Whether two windows lie in one recording with no gap between them. */
    public boolean unbroken(int window, int other) {
        return views.get(window).firstOfSegment == views.get(other).firstOfSegment;
    }

    /** When the window starts, on its recording's clock. */
    public double startS(int window) {
        return views.get(window).window.startS();
    }

    public double durationS(int window) {
        return views.get(window).window.durationS();
    }

    /** Refuses recordings in which a time does not say which window is meant. */
    public void requireOneClockEach() {
        for (int window = 1; window < size(); window++) {
            if (recording(window) == recording(window - 1) && startS(window) <= startS(window - 1)) {
                throw new BadInputException(
                        recordingName(window),
                        "its clock starts again, so its windows cannot be matched by time",
                        "Save each run of the clock as a file of its own");
            }
        }
    }

    /** How many separate moments the recordings with a window were made at. */
    public int sessions() {
        return (int) IntStream.range(0, size()).map(this::session).distinct().count();
    }

    /** A number shared by the windows of recordings that were made at the same moment. */
    int session(int window) {
        return recorded().sessionOfRecording[recording(recordedWindow(window))];
    }

    /** The label tracks, in alphabetical order. */
    public List<String> trackNames() {
        return List.copyOf(tracks.keySet());
    }

    public LabelTrack track(String name) {
        LabelTrack track = tracks.get(name.toLowerCase(Locale.ROOT));
        if (track == null) {
            throw new BadInputException(
                    "label track '" + name + "'",
                    "the data has no such track",
                    (tracks.isEmpty()
                                    ? "It has no labels at all: give them"
                                    : "Use one of " + String.join(", ", tracks.keySet()) + ", or give its labels")
                            + " with --labels, or in a column of the tables or of manifest.csv. A column whose text is new on most rows counts as an identifier");
        }
        return track;
    }

    /** A track that is to be learned or scored. One with too many classes is refused, and "none of these" is no label in it. */
    public LabelTrack task(String name) {
        LabelTrack track = track(name);
        long classes = Stream.concat(
                        track.classes().stream(),
                        recordings.stream()
                                .flatMap(recording -> recording.segments().stream())
                                .flatMap(segment -> segment.spans().getOrDefault(track.name(), List.of()).stream())
                                .map(LabelSpan::label))
                .distinct()
                .count();
        if (classes > MAX_CLASSES) {
            throw new BadInputException(
                    "--task " + name,
                    "this track has " + classes + " different labels, and a task may have " + MAX_CLASSES,
                    "Choose a column that names classes, and not one that holds identifiers or measurements");
        }
        List<String> learned = track.classes().stream()
                .filter(label -> !LabelTrack.isNoneOfThese(label))
                .toList();
        return learned.size() == track.classes().size() ? track : track.only(learned);
    }

    /** The numbers of all windows. */
    public int[] numbers() {
        return IntStream.range(0, size()).toArray();
    }

    /** The hex SHA-256 of the windows, labels and recording boundaries. The first call reads every window. */
    public synchronized String fingerprint() {
        if (fingerprint == null) {
            fingerprint = Fingerprint.of(this);
        }
        return fingerprint;
    }

    public Summary summary() {
        Map<String, Map<String, Integer>> labels = new TreeMap<>();
        List<String> warnings = new ArrayList<>(origin.warnings());
        for (LabelTrack track : tracks.values()) {
            labels.put(track.name(), track.windowsByClass());
            warnings.addAll(LabelWarnings.of(this, track));
        }
        return new Summary(
                origin.layout(),
                sessionOfRecording.length,
                size(),
                origin.durationS(),
                origin.sourceRateHz(),
                origin.gaps(),
                origin.gravityG(),
                windowing.sensorChannels(),
                origin.mean(),
                origin.std(),
                Collections.unmodifiableMap(labels),
                origin.understood(),
                List.copyOf(warnings));
    }
}
