package org.sagaimu.data.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A time without a gap in which one class holds.
 *
 * @param firstWindow the number, in the dataset, of its segment's first window
 */
public record LabelledInterval(Recording recording, Segment segment, int firstWindow, LabelSpan span) {
    /** The stretches of a track, by recording and then by time. */
    static List<LabelledInterval> all(Dataset data, String track) {
        List<LabelledInterval> stretches = new ArrayList<>();
        int first = 0;
        for (Recording recording : data.recordings()) {
            for (Segment segment : recording.segments()) {
                for (LabelSpan span : recording.spans(segment, track)) {
                    stretches.add(new LabelledInterval(recording, segment, first, span));
                }
                first += segment.windows(data.windowing());
            }
        }
        return stretches;
    }

    /** The class of another track that covers this stretch, if one span of it does. */
    Optional<String> labelOn(String track) {
        return segment.spans().getOrDefault(track, List.of()).stream()
                .filter(other -> other.startS() <= span.startS() && other.endS() >= span.endS())
                .map(LabelSpan::label)
                .findFirst();
    }

    /** Its length in seconds. */
    public double durationS() {
        return span.endS() - span.startS();
    }

    /**
     * Where its windows start, in samples from the start of the segment: about every {@code hop} samples from one end to
     * the other. A stretch that is shorter than a window gets one around it, if it covers the share {@code purity} of that.
     */
    int[] starts(Dataset data, int hop, double purity) {
        if (segment.windows(data.windowing()) == 0) {
            return new int[0];
        }
        int length = data.length();
        int recorded = segment.samples().size();
        int from = segment.sample(span.startS());
        int to = Math.min(recorded, segment.sample(span.endS()));
        int room = to - from - length;
        if (room < 0) {
            return to - from < Math.max(1, purity * length)
                    ? new int[0]
                    : new int[] {Math.max(0, Math.min(recorded - length, from + room / 2))};
        }
        int hops = (room + hop / 2) / hop;
        return IntStream.rangeClosed(0, hops)
                .map(i -> from + (hops == 0 ? room / 2 : (int) ((long) i * room / hops)))
                .toArray();
    }

    /** The dataset's own window that is nearest to one that starts so many samples into the segment. */
    int nearest(Dataset data, int start) {
        return firstWindow
                + Math.min(
                        segment.windows(data.windowing()) - 1,
                        Math.round((float) start / data.windowing().stride()));
    }
}
