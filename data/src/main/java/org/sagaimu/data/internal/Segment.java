package org.sagaimu.data.internal;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A part of a recording that has no gap, resampled. Windows are views of it.
 *
 * @param rateHz that of the windows, or a higher one if the segment was slowed down to fill a window
 * @param spans the labelled intervals inside it, for each track whose class changes over time
 */
public record Segment(double startS, double endS, double rateHz, Signal samples, Map<String, List<LabelSpan>> spans) {
    /** How many windows it holds. */
    public int windows(Windowing windowing) {
        return samples.size() < windowing.length() ? 0 : (samples.size() - windowing.length()) / windowing.stride() + 1;
    }

    /** The time of a sample, on the recording's clock. */
    public double timeS(int sample) {
        return startS + sample / rateHz;
    }

    /** The sample that is nearest to a time. */
    public int sample(double timeS) {
        return (int) Math.round((timeS - startS) * rateHz);
    }

    /** The {@code count} samples from {@code from} on, without labels. */
    public Segment slice(int from, int count) {
        return new Segment(timeS(from), timeS(from + count), rateHz, samples.slice(from, count), Map.of());
    }

    /** Returns this segment with the intervals of some tracks added or replaced. */
    public Segment labelled(Map<String, LabelTimeline> timelines) {
        Map<String, List<LabelSpan>> all = new TreeMap<>(spans);
        timelines.forEach((track, timeline) -> all.put(track, timeline.spans(startS, endS)));
        return withSpans(all);
    }

    /** Its labels by track, to be given to a part of it. */
    public Map<String, LabelTimeline> timelines() {
        Map<String, LabelTimeline> timelines = new TreeMap<>();
        spans.forEach(
                (track, own) -> own.forEach(timelines.computeIfAbsent(track, absent -> new LabelTimeline())::add));
        return timelines;
    }

    /** The same samples under other labels. */
    public Segment withSpans(Map<String, List<LabelSpan>> others) {
        return new Segment(startS, endS, rateHz, samples, others);
    }

    /** For each window, the class of a timed track that covers at least the share {@code purity} of it. */
    Stream<String> windowClasses(String track, Windowing windowing, double purity) {
        LabelTimeline timeline = new LabelTimeline();
        for (LabelSpan span : spans.getOrDefault(track, List.of())) {
            // The last window may end a moment after a slow sensor's last reading.
            timeline.add(
                    span.endS() < endS ? span : new LabelSpan(span.startS(), Double.POSITIVE_INFINITY, span.label()));
        }
        return IntStream.range(0, windows(windowing))
                .mapToObj(window ->
                        timeline.majority(timeS(window * windowing.stride()), windowing.length() / rateHz, purity));
    }

    /** Whether the first channels stay within the ripple of resampling between two times. */
    boolean isConstant(double fromS, double toS, int channels) {
        int from = sample(Math.max(fromS, startS));
        int count = Math.min(samples.size(), sample(Math.min(toS, endS))) - from;
        float[] first = new float[1];
        float[] values = new float[1];
        return count > 1
                && IntStream.range(0, channels).allMatch(channel -> {
                    samples.copy(channel, from, 1, first, 0);
                    return IntStream.range(1, count).allMatch(i -> {
                        samples.copy(channel, from + i, 1, values, 0);
                        return Math.abs(values[0] - first[0]) < 1e-4;
                    });
                });
    }
}
