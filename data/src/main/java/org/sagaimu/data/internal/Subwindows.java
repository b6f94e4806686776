package org.sagaimu.data.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The short windows inside long ones, as a dataset that keeps only the labels of whole recordings. */
public final class Subwindows {
    private Subwindows() {}

    /** Where the long windows overlap, each moment is taken once. */
    public static Dataset of(Dataset data, int[] windows, int length) {
        Windowing windowing = data.windowing().subwindows(length);
        Map<Integer, List<Recording.Window>> pieces = new TreeMap<>();
        float[] whole = new float[data.channels() * data.length()];
        float[] piece = new float[data.channels() * length];
        try (WindowStore store = new WindowStore()) {
            int previous = -1;
            long next = 0;
            for (int window : windows) {
                boolean follows = previous >= 0 && data.unbroken(previous, window);
                next = follows
                        ? next - (long) (window - previous) * data.windowing().stride()
                        : -1;
                data.copy(window, whole);
                for (int from = (int) Math.max(0, next); from + length <= data.length(); from += length) {
                    for (int channel = 0; channel < data.channels(); channel++) {
                        System.arraycopy(whole, channel * data.length() + from, piece, channel * length, length);
                    }
                    pieces.computeIfAbsent(data.recording(window), absent -> new ArrayList<>())
                            .add(store.add(
                                    data.startS(window) + from / windowing.rateHz(),
                                    windowing.durationS(),
                                    from == next,
                                    piece));
                    next = (long) from + length;
                }
                previous = window;
            }
        }
        List<Recording> recordings = pieces.entrySet().stream()
                .map(entry -> new Recording(
                        data.recordings().get(entry.getKey()).name(),
                        windowing.sensors(),
                        data.recordings().get(entry.getKey()).labels(),
                        Map.of(),
                        entry.getValue()))
                .toList();
        return new Dataset(windowing, recordings, Origin.NONE);
    }
}
