package org.sagaimu.data.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;

/**
 * Recordings seen as windows without overlap, numbered by recording and then by time. A window is a view: the samples
 * are held once. Immutable and thread-safe.
 */
public final class Dataset {
    /** The {@code index}th window of a stretch whose channels are {@code samples}. */
    private record View(int recording, Recording.Stretch stretch, float[][] samples, int index) {}

    private final Windowing windowing;
    private final Origin origin;
    private final List<View> views = new ArrayList<>();
    private final Map<String, LabelTrack> tracks = new TreeMap<>();
    private final int[] sessionOfRecording;
    private @Nullable String fingerprint;

    /** Takes over the recordings' arrays. Every recording must have the sensors that {@code windowing} names. */
    public Dataset(Windowing windowing, List<Recording> recordings, Origin origin) {
        this.windowing = windowing;
        this.origin = origin;
        this.sessionOfRecording = Sessions.of(recordings);
        Set<String> names = new HashSet<>();
        for (int number = 0; number < recordings.size(); number++) {
            Recording recording = recordings.get(number);
            names.addAll(recording.labels().keySet());
            names.addAll(recording.timedTracks());
            for (Recording.Stretch stretch : recording.stretches()) {
                float[][] samples = windowing.sensors().stream()
                        .flatMap(sensor -> Arrays.stream(stretch.samples().get(sensor)))
                        .toArray(float[][]::new);
                for (int index = 0; index < samples[0].length / windowing.length(); index++) {
                    views.add(new View(number, stretch, samples, index));
                }
            }
        }
        for (String name : names) {
            List<String> classes = views.stream()
                    .map(view -> classOf(view, recordings.get(view.recording()), name))
                    .toList();
            tracks.put(name, new LabelTrack(name, classes));
        }
    }

    private static String classOf(View view, Recording recording, String track) {
        List<String> timed = view.stretch().windowLabels().get(track);
        return timed != null ? timed.get(view.index()) : recording.labels().getOrDefault(track, LabelTrack.NO_CLASS);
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
        return windowing.sensors().size() * Sensor.AXES;
    }

    public int length() {
        return windowing.length();
    }

    /** Writes a window as {@code [channel][time]}, without allocating. */
    public void copy(int window, float[] into) {
        View view = views.get(window);
        int length = length();
        for (int channel = 0; channel < view.samples().length; channel++) {
            System.arraycopy(view.samples()[channel], view.index() * length, into, channel * length, length);
        }
    }

    /** A window in a new array. */
    public float[] window(int window) {
        float[] values = new float[channels() * length()];
        copy(window, values);
        return values;
    }

    /** One value. A time outside the window reads its neighbour, which must follow or precede it without a gap. */
    public float sample(int window, int channel, int time) {
        View view = views.get(window);
        return view.samples()[channel][view.index() * length() + time];
    }

    /** The number of the recording that holds the window. */
    public int recording(int window) {
        return views.get(window).recording();
    }

    /** Whether {@code window + 1} follows this window in time without a gap. */
    public boolean continuesInto(int window) {
        return window + 1 < size() && views.get(window + 1).index() > 0;
    }

    /** When the window starts, on its recording's clock. */
    double startS(int window) {
        View view = views.get(window);
        return view.stretch().startS() + view.index() * windowing.durationS();
    }

    /** A number shared by the windows of recordings that were made at the same moment. */
    int session(int window) {
        return sessionOfRecording[recording(window)];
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
                    tracks.isEmpty()
                            ? "It has no labels at all: add a column of that name to the tables or to manifest.csv"
                            : "Use one of " + String.join(", ", tracks.keySet()));
        }
        return track;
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
            warnings.addAll(LabelDoubts.of(this, track));
        }
        return new Summary(
                origin.layout(),
                sessionOfRecording.length,
                size(),
                origin.durationS(),
                origin.sourceRateHz(),
                windowing.channels(),
                origin.mean(),
                origin.std(),
                Collections.unmodifiableMap(labels),
                List.copyOf(warnings));
    }
}
