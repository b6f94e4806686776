package org.sagaimu.data.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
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
import java.util.stream.Stream;
import org.sagaimu.data.BadInputException;

/** Stacks devices that were worn at the same time as the channels of one recording, as CHARM does. */
public final class Placements {
    private static final String KEY = "window.placements";

    /** Stands for the recording of a placement that has none. */
    private static final int ABSENT = -1;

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
        if (data.windowing().filling().zeroFill()
                ? Collections.disjoint(present, placements)
                : !present.containsAll(placements)) {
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
            int repeats = byPlacement.stream().mapToInt(List::size).max().orElseThrow();
            boolean zeroFill = data.windowing().filling().zeroFill();
            if (repeats == 0
                    || byPlacement.stream().anyMatch(own -> own.size() != repeats && !(own.isEmpty() && zeroFill))) {
                throw new BadInputException(
                        data.recordings().get(alike.get(0)).name(),
                        "the recordings with its labels do not have each of " + placements + " equally often",
                        "Add the missing ones, or stack fewer with " + KEY);
            }
            IntStream.range(0, repeats)
                    .forEach(repeat -> groups.add(byPlacement.stream()
                            .mapToInt(numbers -> numbers.isEmpty() ? ABSENT : numbers.get(repeat))
                            .toArray()));
        }
        return groups;
    }

    /**
     * The first placement with the most timed labels and clips gives them and the times; where zeros may stand in, the
     * longest such. The others are shifted to the nearest sample.
     */
    private Recording stacked(int[] group) {
        boolean zeroFill = data.windowing().filling().zeroFill();
        Recording lead = Arrays.stream(group)
                .filter(number -> number != ABSENT)
                .mapToObj(data.recordings()::get)
                .max(Comparator.comparingInt(Placements::extras)
                        .thenComparingInt(own -> zeroFill ? own.windows(data.windowing()) : 0))
                .orElseThrow();
        Map<String, String> labels = new TreeMap<>(lead.labels());
        labels.remove(LabelTrack.PLACEMENT);
        Set<String> tracks = new TreeSet<>(lead.timedTracks());
        tracks.remove(LabelTrack.PLACEMENT);
        List<Segment> stacked = lead.segments().stream()
                .flatMap(segment -> zeroFill ? Stream.of(filled(segment, group)) : shared(segment, group).stream())
                .toList();
        return new Recording(lead.name(), data.windowing().sensors(), labels, tracks, stacked, lead.companions());
    }

    /** All of a segment, with zeros where another device has no samples. */
    private Segment filled(Segment lead, int[] group) {
        List<List<Segment>> parts = Arrays.stream(group)
                .mapToObj(recording -> starts(recording).headMap(lead.endS()).values().stream()
                        .filter(segment -> segment.endS() > lead.startS())
                        .toList())
                .toList();
        return stack(lead, 0, lead.samples().size(), group, parts);
    }

    /** The parts of a segment in which every device has whole windows. */
    private List<Segment> shared(Segment lead, int[] group) {
        List<Segment> stacked = new ArrayList<>();
        int stride = data.windowing().stride();
        for (int window = 0; window < lead.windows(data.windowing()); ) {
            double startS = lead.timeS(window * stride);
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
                stacked.add(stack(
                        lead,
                        window * stride,
                        data.windowing().span(windows),
                        group,
                        parts.stream().map(List::of).toList()));
            }
            window += Math.max(1, windows);
        }
        return stacked;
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

    /** Takes {@code size} samples of the leading segment's times and labels from {@code first} on, and each device's parts there. */
    private Segment stack(Segment lead, int first, int size, int[] group, List<List<Segment>> parts) {
        int channels = group.length * data.channels();
        Signal.Writer writer = new Signal.Writer(store, channels);
        float[] block = new float[channels * data.length()];
        for (int from = 0; from < size; from += data.length()) {
            int count = Math.min(data.length(), size - from);
            Arrays.fill(block, 0);
            for (int device = 0; device < group.length; device++) {
                for (Segment part : parts.get(device)) {
                    copy(
                            data.recordings().get(group[device]),
                            part,
                            part.sample(lead.timeS(first)) + from,
                            count,
                            block,
                            device);
                }
            }
            writer.append(block, 0, count);
        }

        return new Segment(lead.timeS(first), lead.timeS(first + size), lead.rateHz(), writer.finish(), Map.of())
                .labelled(lead.timelines());
    }

    /** Copies what a segment has of {@code count} samples from {@code from} on, to one device's channels of a block. */
    private void copy(Recording recording, Segment part, int from, int count, float[] block, int device) {
        int first = Math.max(0, from);
        int end = Math.min(part.samples().size(), from + count);
        for (int channel = 0; channel < data.channels() && first < end; channel++) {
            Sensor sensor = data.windowing().sensors().get(channel / Sensor.AXES);
            part.samples()
                    .copy(
                            recording.sensors().indexOf(sensor) * Sensor.AXES + channel % Sensor.AXES,
                            first,
                            end - first,
                            block,
                            (device * data.channels() + channel) * data.length() + first - from);
        }
    }

    private static int extras(Recording recording) {
        Companions files = recording.companions();
        return (int) recording.timedTracks().stream()
                        .filter(track -> recording.segments().stream()
                                .anyMatch(segment -> recording.spans(segment, track).stream()
                                        .anyMatch(span -> !span.label().equals(LabelTrack.NO_CLASS))))
                        .count()
                + (files.video().isEmpty() && files.embedding().isEmpty() ? 0 : 1);
    }
}
