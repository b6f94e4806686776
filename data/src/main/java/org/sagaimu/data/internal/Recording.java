package org.sagaimu.data.internal;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * What one device recorded in one go, in Saga's units.
 *
 * @param sensors those in each of its segments, in channel order
 * @param labels the class, by track, of the tracks that hold for the whole recording; {@link LabelTrack#NO_CLASS} for none
 * @param timedTracks the tracks whose class changes over time, and is therefore in the segments
 */
public record Recording(
        String name,
        List<Sensor> sensors,
        Map<String, String> labels,
        Set<String> timedTracks,
        List<Segment> segments,
        Companions companions) {
    /** Returns this recording with the labels of some tracks added or replaced. */
    public Recording labelled(Map<String, LabelTimeline> timelines) {
        Set<String> tracks = new TreeSet<>(timedTracks);
        tracks.addAll(timelines.keySet());
        return with(
                labels,
                tracks,
                segments.stream().map(segment -> segment.labelled(timelines)).toList());
    }

    /** Returns this recording with other names for the classes of one track. */
    public Recording renamed(String track, UnaryOperator<String> name) {
        Map<String, String> whole = new TreeMap<>(labels);
        whole.computeIfPresent(track, (same, label) -> name.apply(label));
        return with(
                whole,
                timedTracks,
                segments.stream()
                        .map(segment -> {
                            LabelTimeline timeline = new LabelTimeline();
                            segment.spans()
                                    .getOrDefault(track, List.of())
                                    .forEach(span -> timeline.add(
                                            new LabelSpan(span.startS(), span.endS(), name.apply(span.label()))));
                            return segment.spans().containsKey(track)
                                    ? segment.labelled(Map.of(track, timeline))
                                    : segment;
                        })
                        .toList());
    }

    /** A recording of the same name and sensors. */
    public Recording with(Map<String, String> otherLabels, Set<String> otherTracks, List<Segment> otherSegments) {
        return new Recording(name, sensors, otherLabels, otherTracks, otherSegments, companions);
    }

    /** Whether its clock never starts again, so that each time belongs to one segment. */
    public boolean hasOneClock() {
        return IntStream.range(1, segments.size())
                .allMatch(i -> segments.get(i).startS() >= segments.get(i - 1).endS() - 1);
    }

    /** How many windows it holds. */
    public int windows(Windowing windowing) {
        return segments.stream().mapToInt(segment -> segment.windows(windowing)).sum();
    }

    /** The class of each window on a track. Where the class changes, one must cover the share {@code purity} of a window. */
    public List<String> windowClasses(String track, Windowing windowing, double purity) {
        return timedTracks.contains(track)
                ? segments.stream()
                        .flatMap(segment -> segment.windowClasses(track, windowing, purity))
                        .toList()
                : Collections.nCopies(windows(windowing), labels.getOrDefault(track, LabelTrack.NO_CLASS));
    }

    /** The labelled intervals of a track in one of its segments. */
    public List<LabelSpan> spans(Segment segment, String track) {
        String throughout = labels.getOrDefault(track, LabelTrack.NO_CLASS);
        return timedTracks.contains(track) || throughout.equals(LabelTrack.NO_CLASS)
                ? segment.spans().getOrDefault(track, List.of())
                : List.of(new LabelSpan(segment.startS(), segment.endS(), throughout));
    }

    /** Whether it has samples between two times, and no channel changes there. A sensor that is on has some noise. */
    public boolean isConstant(double startS, double endS) {
        List<Segment> within = segments.stream()
                .filter(segment -> segment.startS() < endS && segment.endS() > startS)
                .toList();
        return !within.isEmpty()
                && within.stream().allMatch(segment -> segment.isConstant(startS, endS, sensors.size() * Sensor.AXES));
    }
}
