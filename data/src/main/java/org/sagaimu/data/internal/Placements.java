package org.sagaimu.data.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.sagaimu.data.BadInputException;

/** Stacks devices that were worn at the same time as the channels of one recording, as CHARM does. */
public final class Placements {
    private static final String KEY = "window.placements";

    private final Dataset data;
    private final WindowStore store;
    private final Map<Integer, TreeMap<Double, Integer>> windowsByStart = new HashMap<>();

    private Placements(Dataset data, WindowStore store) {
        this.data = data;
        this.store = store;
        for (int window = 0; window < data.size(); window++) {
            starts(data.recording(window)).put(data.startS(window), window);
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
        try (WindowStore store = new WindowStore()) {
            Placements stacker = new Placements(data, store);
            List<Recording> stacked =
                    stacker.groups(placements).stream().map(stacker::stacked).toList();
            if (data.size() > 0
                    && stacked.stream()
                            .allMatch(recording -> recording.windows().isEmpty())) {
                throw new BadInputException(
                        KEY,
                        "the placements never run at the same time for a whole window",
                        "Put their times on one clock");
            }
            return new Dataset(
                    data.windowing().withPlacements(placements),
                    stacked,
                    data.origin()
                            .noting(List.of("Stacked as channels: " + String.join(", ", placements) + "."), List.of()));
        }
    }

    private static String placement(Recording recording) {
        return recording.labels().getOrDefault(LabelTrack.PLACEMENT, "");
    }

    private NavigableMap<Double, Integer> starts(int recording) {
        return windowsByStart.computeIfAbsent(recording, absent -> new TreeMap<>());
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
        int size = data.channels() * data.length();
        float[] all = new float[group.length * size];
        float[] one = new float[size];
        List<Recording.Window> windows = new ArrayList<>();
        List<Integer> kept = new ArrayList<>();
        for (int index = 0; index < lead.windows().size(); index++) {
            Recording.Window window = lead.windows().get(index);
            int found = 0;
            for (; found < group.length && copyAt(group[found], window.startS(), one); found++) {
                System.arraycopy(one, 0, all, found * size, size);
            }
            if (found == group.length) {
                boolean continues = window.continues() && !kept.isEmpty() && kept.get(kept.size() - 1) == index - 1;
                windows.add(store.add(window.startS(), window.durationS(), continues, all));
                kept.add(index);
            }
        }
        Map<String, String> labels = new TreeMap<>(lead.labels());
        labels.remove(LabelTrack.PLACEMENT);
        Map<String, List<String>> windowLabels = new TreeMap<>();
        lead.windowLabels()
                .forEach((track, classes) ->
                        windowLabels.put(track, kept.stream().map(classes::get).toList()));
        windowLabels.remove(LabelTrack.PLACEMENT);
        return new Recording(
                lead.name(),
                data.windowing().sensors(),
                labels,
                windowLabels,
                windows,
                segments(lead, windows),
                lead.companions());
    }

    /** Each series of continuing windows, with the spans that the leading recording has there. */
    private static List<Segment> segments(Recording lead, List<Recording.Window> windows) {
        Map<String, LabelTimeline> timelines = new TreeMap<>();
        lead.segments()
                .forEach(segment -> segment.spans()
                        .forEach((track, spans) ->
                                spans.forEach(timelines.computeIfAbsent(track, absent -> new LabelTimeline())::add)));
        List<Segment> segments = new ArrayList<>();
        int first = 0;
        for (int end = 1; end <= windows.size(); end++) {
            if (end == windows.size() || !windows.get(end).continues()) {
                Recording.Window last = windows.get(end - 1);
                segments.add(new Segment(
                                windows.get(first).startS(),
                                last.startS() + last.durationS(),
                                first,
                                end - first,
                                null,
                                Map.of())
                        .labelled(timelines));
                first = end;
            }
        }
        return segments;
    }

    private static int extras(Recording recording) {
        Companions files = recording.companions();
        return recording.windowLabels().size()
                + (files.video().isEmpty() && files.embedding().isEmpty() ? 0 : 1);
    }

    /** Whether the recording has a window's worth of samples from that time on. */
    private boolean copyAt(int recording, double startS, float[] into) {
        double rateHz = data.windowing().rateHz();
        Map.Entry<Double, Integer> before = starts(recording).floorEntry(startS + 0.5 / rateHz);
        if (before == null) {
            return false;
        }
        int window = before.getValue();
        long late = Math.max(0, Math.round((startS - before.getKey()) * rateHz));
        int stride = data.windowing().stride();
        if (late > stride || (late > 0 && !data.continuesInto(window))) {
            return false;
        }
        data.copy(window, (int) late, data.length() - (int) late, into, 0);
        if (late > 0) {
            data.copy(window + 1, data.length() - stride, (int) late, into, data.length() - (int) late);
        }
        return true;
    }
}
