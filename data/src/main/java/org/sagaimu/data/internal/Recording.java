package org.sagaimu.data.internal;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What one device recorded in one go, as windows in Saga's units.
 *
 * @param sensors those in each of its windows, in channel order
 * @param labels the class, by track, of the tracks that hold for the whole recording; {@link LabelTrack#NO_CLASS} for none
 * @param windowLabels each window's class, by the tracks whose class changes over time
 * @param segments its parts without a gap; empty for windows that were derived from others
 */
public record Recording(
        String name,
        List<Sensor> sensors,
        Map<String, String> labels,
        Map<String, List<String>> windowLabels,
        List<Window> windows,
        List<Segment> segments,
        Companions companions) {
    public Recording(
            String name,
            List<Sensor> sensors,
            Map<String, String> labels,
            Map<String, List<String>> windowLabels,
            List<Window> windows) {
        this(name, sensors, labels, windowLabels, windows, List.of(), Companions.NONE);
    }

    /** Returns this recording with the labels of some tracks added or replaced. */
    public Recording labelled(Map<String, LabelTimeline> timelines, double purity) {
        Map<String, List<String>> all = new TreeMap<>(windowLabels);
        timelines.forEach((track, timeline) -> all.put(
                track,
                windows.stream()
                        .map(window -> timeline.majority(window.startS, window.durationS, purity))
                        .toList()));
        return new Recording(
                name,
                sensors,
                labels,
                all,
                windows,
                segments.stream().map(segment -> segment.labelled(timelines)).toList(),
                companions);
    }

    /**
     * A window whose samples, {@code [channel][time]}, start at {@code offset} in a page.
     *
     * @param startS on the recording's clock
     * @param durationS less than the others' if it was stretched
     * @param continues whether it follows the window before it without a gap
     */
    public record Window(double startS, double durationS, boolean continues, WindowStore.Page page, int offset) {}
}
