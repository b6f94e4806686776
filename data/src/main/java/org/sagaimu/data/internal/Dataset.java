package org.sagaimu.data.internal;

import java.nio.file.Path;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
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
    /** A segment that holds a window, with the channel at which each of the dataset's sensors starts in it. */
    private record Source(int recording, Segment segment, int firstWindow, int[] sensorChannels) {}

    /** The dataset that further windows were appended to, and for each of those the nearest of its own. */
    private record Extension(Dataset recorded, int[] nearest) {}

    /** A task with more classes is almost always a column of identifiers, and its confusion matrix exhausts the heap. */
    private static final int MAX_CLASSES = 2000;

    private final Windowing windowing;
    private final List<Recording> recordings;
    private final Origin origin;
    private final double purity;
    private final List<Source> sources = new ArrayList<>();
    private final int[] sourceOfWindow;
    private final Map<String, LabelTrack> tracks = new TreeMap<>();
    private final int[] sessionOfRecording;
    private final @Nullable Extension extension;
    private @Nullable String fingerprint;

    /**
     * Every recording must have the sensors that {@code windowing} names.
     *
     * @param purity the share of a window that a class must cover to be its label
     */
    public Dataset(Windowing windowing, double purity, List<Recording> recordings, Origin origin) {
        this(windowing, purity, recordings, origin, null);
    }

    private Dataset(
            Windowing windowing,
            double purity,
            List<Recording> recordings,
            Origin origin,
            @Nullable Extension extension) {
        this.extension = extension;
        this.windowing = windowing;
        this.purity = purity;
        this.recordings = List.copyOf(recordings);
        this.origin = origin;
        sessionOfRecording = Sessions.of(recordings);
        sourceOfWindow = new int
                [recordings.stream()
                        .mapToInt(recording -> recording.windows(windowing))
                        .sum()];
        Set<String> names = new HashSet<>();
        int first = 0;
        for (int number = 0; number < recordings.size(); number++) {
            Recording recording = recordings.get(number);
            names.addAll(recording.labels().keySet());
            names.addAll(recording.timedTracks());
            int[] channels = IntStream.range(0, windowing.devices())
                    .flatMap(placement -> windowing.sensors().stream()
                            .mapToInt(sensor -> placement * recording.sensors().size()
                                    + recording.sensors().indexOf(sensor)))
                    .map(sensor -> sensor * Sensor.AXES)
                    .toArray();
            for (Segment segment : recording.segments()) {
                Arrays.fill(sourceOfWindow, first, first + segment.windows(windowing), sources.size());
                sources.add(new Source(number, segment, first, channels));
                first += segment.windows(windowing);
            }
        }
        for (String name : names) {
            tracks.put(
                    name,
                    new LabelTrack(
                            name,
                            recordings.stream()
                                    .flatMap(recording -> recording.windowClasses(name, windowing, purity).stream())
                                    .toList()));
        }
    }

    /** The same samples as windows of another length or overlap, if they are stored as those need them. */
    public Optional<Dataset> as(Windowing other) {
        if (other.equals(windowing)) {
            return Optional.of(this);
        }
        // A slowed-down segment fits only its own window.
        boolean fits = !windowing.stretch() && other.equals(windowing.resized(other.length(), other.overlap()));
        return fits ? Optional.of(new Dataset(other, purity, recorded().recordings, origin)) : Optional.empty();
    }

    /** Appends windows that were cut from these recordings at other times. {@code nearest} has a window for each. */
    Dataset extend(List<Recording> more, int[] nearest) {
        return new Dataset(
                windowing,
                purity,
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

    /** The share of a window that a class must cover to be its label. */
    public double purity() {
        return purity;
    }

    /** The shape of the windows, with the sensors resolved. */
    public Windowing windowing() {
        return windowing;
    }

    /** The number of windows. */
    public int size() {
        return sourceOfWindow.length;
    }

    public int channels() {
        return windowing.devices() * windowing.sensors().size() * Sensor.AXES;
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
        Source source = source(window);
        for (int channel = 0; channel < channels(); channel++) {
            source.segment
                    .samples()
                    .copy(
                            source.sensorChannels[channel / Sensor.AXES] + channel % Sensor.AXES,
                            offset(window) + from,
                            count,
                            into,
                            channel * length() + to);
        }
    }

    private Source source(int window) {
        return sources.get(sourceOfWindow[window]);
    }

    /** The segment that a window is a view of. */
    public Segment segment(int window) {
        return source(window).segment;
    }

    /** The number of a window's segment, among all segments of all recordings. */
    public int segmentNumber(int window) {
        return sourceOfWindow[window];
    }

    /** The number that the first window of a segment has, or would have. */
    int firstWindow(int segmentNumber) {
        return sources.get(segmentNumber).firstWindow;
    }

    /** The window's first sample in its segment. */
    public int offset(int window) {
        return (window - source(window).firstWindow) * windowing.stride();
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
        return new Dataset(windowing, purity, labelled, origin.noting(List.of(), warnings));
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

    /** What turns a recording's clock into its wearer's time. */
    public UtcOffsets offsets(Recording recording) {
        return origin.offsets().getOrDefault(recording.name(), UtcOffsets.LOCAL);
    }

    public List<Preview> previews() {
        return origin.previews();
    }

    public String recordingName(int window) {
        return recordings.get(recording(window)).name();
    }

    /** The number of the recording that holds the window. */
    public int recording(int window) {
        return source(window).recording;
    }

    /** Whether {@code window + 1} follows this window in time without a gap. */
    public boolean continuesInto(int window) {
        return window + 1 < size() && unbroken(window, window + 1);
    }

    /** Whether two windows lie in one recording with no gap between them. */
    public boolean unbroken(int window, int other) {
        return sourceOfWindow[window] == sourceOfWindow[other];
    }

    /** When the window starts, on its recording's clock. */
    public double startS(int window) {
        return segment(window).timeS(offset(window));
    }

    public double durationS(int window) {
        return length() / segment(window).rateHz();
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
        LabelTrack track = taskWithBackground(name);
        List<String> learned = track.classes().stream()
                .filter(label -> !LabelTrack.isNoneOfThese(label))
                .toList();
        return learned.size() == track.classes().size() ? track : track.only(learned);
    }

    /** As {@link #task}, with "none of these" as a class. */
    public LabelTrack taskWithBackground(String name) {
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
        return track;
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

    /** What was read, with the warnings about it. */
    public Summary summary() {
        return Summary.of(this);
    }
}
