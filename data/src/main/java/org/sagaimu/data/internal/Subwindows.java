package org.sagaimu.data.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The short windows inside long ones, as a dataset that keeps only the labels of whole recordings. */
public final class Subwindows {
    private Subwindows() {}

    /** Where the long windows overlap, each moment is taken once. */
    public static Dataset of(Dataset data, int[] windows, int length) {
        Map<Integer, List<Segment>> slices = new TreeMap<>();
        int start = 0;
        int end = 0;
        for (int i = 0; i < windows.length; i++) {
            int window = windows[i];
            List<Segment> own = slices.computeIfAbsent(data.recording(window), absent -> new ArrayList<>());
            if (i > 0 && data.unbroken(windows[i - 1], window) && data.offset(window) <= end) {
                own.remove(own.size() - 1);
            } else {
                start = data.offset(window);
            }
            end = start + (data.offset(window) + data.length() - start) / length * length;
            own.add(data.segment(window).slice(start, end - start));
        }
        List<Recording> recordings = new ArrayList<>();
        slices.forEach((number, segments) -> {
            Recording whole = data.recordings().get(number);
            recordings.add(whole.with(whole.labels(), Set.of(), segments));
        });
        return new Dataset(data.windowing().subwindows(length), data.purity(), recordings, Origin.NONE);
    }
}
