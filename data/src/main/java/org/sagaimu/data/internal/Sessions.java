package org.sagaimu.data.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the recordings that were made at the same moment: those that differ in placement or device and agree on every
 * other label. Clocks are not compared, since devices seldom share one, and joining too many recordings cannot leak.
 */
final class Sessions {
    /** The tracks that tell apart the devices that one person carries at once. */
    static final List<String> DEVICE_TRACKS = List.of(LabelTrack.PLACEMENT, "device", "model");

    private Sessions() {}

    /** For each recording, the number of the first recording of its session. */
    static int[] of(List<Recording> recordings) {
        int[] sessions = new int[recordings.size()];
        for (List<Integer> group : alike(recordings, DEVICE_TRACKS)) {
            long devices = group.stream()
                    .map(number -> recordings.get(number).labels())
                    .distinct()
                    .count();
            group.forEach(number -> sessions[number] = devices > 1 ? group.get(0) : number);
        }
        return sessions;
    }

    /** The numbers of the recordings, grouped by all their labels except those of the {@code ignored} tracks. */
    static Collection<List<Integer>> alike(List<Recording> recordings, List<String> ignored) {
        Map<Map<String, String>, List<Integer>> alike = new LinkedHashMap<>();
        for (int number = 0; number < recordings.size(); number++) {
            Map<String, String> labels = new HashMap<>(recordings.get(number).labels());
            ignored.forEach(labels::remove);
            alike.computeIfAbsent(labels, key -> new ArrayList<>()).add(number);
        }
        return alike.values();
    }
}
