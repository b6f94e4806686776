package org.sagaimu.data.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.sagaimu.data.BadInputException;

/** Stacks devices that were worn at the same time as the channels of one recording, as CHARM does. */
public final class Placements {
    private static final String KEY = "window.placements";

    private final Dataset data;
    private final SampleStore store;
    /** By recording, the segments that hold a window, by their starts. */
    private final Map<Integer, TreeMap<Double, Segment>> segments = new HashMap<>();

    private Placements(Dataset data, SampleStore store) {
        this.data = data;
        this.store = store;
        for (int window = 0; window < data.size(); window++) {
            starts(data.recording(window)).put(data.segment(window).startS(), data.segment(window));
        }
    }

    /** Recordings belong together if they agree on every other label. They must share a clock. */
    public static Dataset stack(Dataset data, List<String> wanted) {
        List<String> present = data.recordings().stream()
                .map(Placements::placement)
                .filter(name -> !name.isEmpty())
                .distinct()
                .sorted()
                .toList();
        if (wanted.isEmpty() || (wanted.equals(Windowing.ALL) && present.size() < 2)) {
            return data;
        }
        List<String> placements = wanted.equals(Windowing.ALL) ? present : wanted;
        if (!present.containsAll(placements)) {
            throw new BadInputException(
                    KEY,
                    "the windows stack " + placements + ", and the data has the placements " + present,
                    "Give a recording of each, with a placement column in manifest.csv");
        }
        data.requireOneClockEach();
        try (SampleStore store = new SampleStore()) {
            Placements stacker = new Placements(data, store);
            List<Recording> stacked =
                    stacker.groups(placements).stream().map(stacker::stacked).toList();
            if (data.size() > 0
                    && stacked.stream()
                            .allMatch(recording -> recording.segments().isEmpty())) {
                throw new BadInputException(
                        KEY,
                        "the placements never run at the same time for a whole window",
                        "Put their times on one clock");
            }
            return new Dataset(
                    data.windowing().withPlacements(placements),
                    data.purity(),
                    stacked,
                    data.origin()
                            .noting(List.of("Stacked as channels: " + String.join(", ", placements) + "."), List.of()));
        }
    }

    private static String placement(Recording recording) {
        return recording.labels().getOrDefault(LabelTrack.PLACEMENT, "");
    }

    private NavigableMap<Double, Segment> starts(int recording) {
        return segments.computeIfAbsent(recording, absent -> new TreeMap<>());
    }

    /** For each moment, the number of the recording of each placement. Repeats are paired in their order. */
    private List<int[]> groups(List<String> placements) {
        List<int[]> groups = new ArrayList<>();
        for (List<Integer> alike : Sessions.alike(data.recordings(), List.of(LabelTrack.PLACEMENT))) {
            List<List<Integer>> byPlacement = placements.stream()
                    .map(name -> alike.stream()
                            .filter(number ->
                                    placement(data.recordings().get(number)).equals(name))
                            .toList())
                    .toList();
            if (byPlacement.get(0).isEmpty()
                    || byPlacement.stream().map(List::size).distinct().count() > 1) {
                throw new BadInputException(
                        data.recordings().get(alike.get(0)).name(),
                        "the recordings with its labels do not have each of " + placements + " equally often",
                        "Add the missing ones, or stack fewer with " + KEY);
            }
            IntStream.range(0, byPlacement.get(0).size())
                    .forEach(repeat -> groups.add(byPlacement.stream()
                            .mapToInt(numbers -> numbers.get(repeat))
                            .toArray()));
        }
        return groups;
    }

    /** The first placement with the most timed labels and clips gives them and the times. The others are shifted to the nearest sample. */
    private Recording stacked(int[] group) {
        Recording lead = Arrays.stream(group)
                .mapToObj(data.recordings()::get)
                .max(Comparator.comparingInt(Placements::extras))
                .orElseThrow();
        Map<String, String> labels = new TreeMap<>(lead.labels());
        labels.remove(LabelTrack.PLACEMENT);
        Set<String> tracks = new TreeSet<>(lead.timedTracks());
        tracks.remove(LabelTrack.PLACEMENT);
        List<Segment> stacked = new ArrayList<>();
        int stride = data.windowing().stride();
        for (Segment segment : lead.segments()) {
            for (int window = 0; window < segment.windows(data.windowing()); ) {
                double startS = segment.timeS(window * stride);
                List<Segment> parts = Arrays.stream(group)
                        .mapToObj(recording -> from(recording, startS))
                        .flatMap(Optional::stream)
                        .toList();
                int windows = parts.size() < group.length
                        ? 0
                        : parts.stream()
                                .mapToInt(part -> part.windows(data.windowing()))
                                .min()
                                .orElseThrow();
                if (windows > 0) {
                    stacked.add(stack(segment, window * stride, data.windowing().span(windows), group, parts));
                }
                window += Math.max(1, windows);
            }
        }
        return new Recording(lead.name(), data.windowing().sensors(), labels, tracks, stacked, lead.companions());
    }

    /** The samples that a recording's windows cover from a time on, up to the next gap. */
    private Optional<Segment> from(int recording, double startS) {
        return Optional.ofNullable(starts(recording)
                        .floorEntry(startS + 0.5 / data.windowing().rateHz()))
                .map(Map.Entry::getValue)
                .map(segment -> {
                    int first = Math.max(0, segment.sample(startS));
                    return segment.slice(
                            first, Math.max(0, data.windowing().span(segment.windows(data.windowing())) - first));
                });
    }

    /** The first {@code size} samples of each part, with the times and labels that the leading segment has from {@code first} on. */
    private Segment stack(Segment lead, int first, int size, int[] group, List<Segment> parts) {
        int channels = group.length * data.channels();
        Signal.Writer writer = new Signal.Writer(store, channels);
        float[] block = new float[channels * data.length()];
        for (int from = 0; from < size; from += data.length()) {
            int count = Math.min(data.length(), size - from);
            for (int channel = 0; channel < channels; channel++) {
                int part = channel / data.channels();
                Sensor sensor = data.windowing().sensors().get(channel % data.channels() / Sensor.AXES);
                int stored = data.recordings().get(group[part]).sensors().indexOf(sensor) * Sensor.AXES
                        + channel % Sensor.AXES;
                parts.get(part).samples().copy(stored, from, count, block, channel * data.length());
            }
            writer.append(block, 0, count);
        }
        Map<String, LabelTimeline> timelines = new TreeMap<>();
        lead.spans()
                .forEach((track, spans) ->
                        spans.forEach(timelines.computeIfAbsent(track, absent -> new LabelTimeline())::add));
        return new Segment(lead.timeS(first), lead.timeS(first + size), lead.rateHz(), writer.finish(), Map.of())
                .labelled(timelines);
    }

    private static int extras(Recording recording) {
        Companions files = recording.companions();
        return recording.timedTracks().size()
                + (files.video().isEmpty() && files.embedding().isEmpty() ? 0 : 1);
    }
}
