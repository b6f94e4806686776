package org.sagaimu.data.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Some windows of a dataset, to be found by time from other windows of the same recordings. */
public final class TimeIndex {
    /** Less than any sample, and more than the rounding of a clock. */
    private static final double SLACK_S = 1e-5;

    private final Dataset data;
    private final Map<String, TreeMap<Double, Integer>> byStart = new HashMap<>();

    public TimeIndex(Dataset data, int[] windows) {
        this.data = data;
        for (int window : windows) {
            byStart.computeIfAbsent(data.recordingName(window), absent -> new TreeMap<>())
                    .put(data.startS(window), window);
        }
    }

    /** Those that hold the middle of another dataset's window. */
    public int[] around(Dataset other, int window) {
        double middleS = other.startS(window) + other.durationS(window) / 2 + SLACK_S;
        return of(other, window).subMap(middleS - data.windowing().durationS(), middleS).values().stream()
                .filter(own -> data.startS(own) + data.durationS(own) > middleS)
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** Whether any shares a moment with another dataset's window. */
    public boolean overlaps(Dataset other, int window) {
        double startS = other.startS(window) + SLACK_S;
        Map.Entry<Double, Integer> last = of(other, window).floorEntry(startS + other.durationS(window) - 2 * SLACK_S);
        return last != null && last.getKey() + data.durationS(last.getValue()) > startS;
    }

    private NavigableMap<Double, Integer> of(Dataset other, int window) {
        return byStart.getOrDefault(other.recordingName(window), new TreeMap<>());
    }

    /** The windows of another dataset whose middle is covered. */
    public int[] select(Dataset other) {
        return IntStream.range(0, other.size())
                .filter(window -> around(other, window).length > 0)
                .toArray();
    }
}
