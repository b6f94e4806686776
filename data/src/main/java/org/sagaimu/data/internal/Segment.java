package org.sagaimu.data.internal;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A part of a recording that has no gap.
 *
 * @param firstWindow the position of its first window among those of the recording
 * @param windows how many windows it has; none if it is shorter than one
 * @param remainder the window that would come next, of which only the samples before {@code endS} were recorded; null if
 *     the windows leave no sample unused
 * @param spans the labelled spans inside it, for each track whose class changes over time
 */
public record Segment(
        double startS,
        double endS,
        int firstWindow,
        int windows,
        Recording.@Nullable Window remainder,
        Map<String, List<LabelSpan>> spans) {
    /** Returns this segment with the spans of some tracks added or replaced. */
    public Segment labelled(Map<String, LabelTimeline> timelines) {
        Map<String, List<LabelSpan>> all = new TreeMap<>(spans);
        timelines.forEach((track, timeline) -> all.put(track, timeline.spans(startS, endS)));
        return new Segment(startS, endS, firstWindow, windows, remainder, all);
    }
}
