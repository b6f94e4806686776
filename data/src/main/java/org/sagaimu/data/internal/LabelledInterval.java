package org.sagaimu.data.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A time without a gap in which one class holds.
 *
 * @param segmentNumber as {@link Dataset#segmentNumber} counts
 */
public record LabelledInterval(Recording recording, Segment segment, int segmentNumber, LabelSpan span) {
    /** A shorter piece is a sliver, such as the end of a bout that a split has cut off. */
    private static final double MIN_PIECE_S = 0.25;

    /** The intervals of a track, by recording and then by time. */
    public static List<LabelledInterval> all(Dataset data, String track) {
        List<LabelledInterval> intervals = new ArrayList<>();
        int number = 0;
        for (Recording recording : data.recordings()) {
            for (Segment segment : recording.segments()) {
                for (LabelSpan span : recording.spans(segment, track)) {
                    intervals.add(new LabelledInterval(recording, segment, number, span));
                }
                number++;
            }
        }
        return intervals;
    }

    /** The class of another track that covers this interval, if one span of it does. */
    Optional<String> labelOn(String track) {
        return segment.spans().getOrDefault(track, List.of()).stream()
                .filter(other -> other.startS() <= span.startS() && other.endS() >= span.endS())
                .map(LabelSpan::label)
                .findFirst();
    }

    /** Whether another has the same class and time. */
    public boolean coincides(LabelledInterval other) {
        return segmentNumber == other.segmentNumber && span.equals(other.span);
    }

    /** Its part between two times, if it has one. */
    public Optional<LabelledInterval> between(double startS, double endS) {
        LabelSpan part = new LabelSpan(Math.max(startS, span.startS()), Math.min(endS, span.endS()), span.label());
        return part.startS() < part.endS()
                ? Optional.of(new LabelledInterval(recording, segment, segmentNumber, part))
                : Optional.empty();
    }

    /** As many pieces of this length as it holds, or itself if it is shorter. */
    public List<LabelledInterval> pieces(double lengthS) {
        int count = durationS() < MIN_PIECE_S ? 0 : (int) Math.max(1, durationS() / lengthS + 1e-6);
        double firstS = span.startS() + (durationS() - count * lengthS) / 2;
        return IntStream.range(0, count)
                .mapToObj(piece -> between(firstS + piece * lengthS, firstS + (piece + 1) * lengthS))
                .flatMap(Optional::stream)
                .toList();
    }

    /** The samples from so many seconds before its middle to as many after, as far as its segment has them. */
    public Segment around(double seconds) {
        double middleS = (span.startS() + span.endS()) / 2;
        int from = Math.max(0, segment.sample(middleS - seconds));
        return segment.slice(from, Math.min(segment.samples().size(), segment.sample(middleS + seconds)) - from);
    }

    /** Where windows start whose middles are spread evenly over it. There are at most {@code count}, since some may coincide. */
    int[] centredStarts(Dataset data, int count) {
        int last = segment.samples().size() - data.length();
        return IntStream.range(0, last < 0 ? 0 : count)
                .map(i -> segment.sample(span.startS() + (i + 0.5) * durationS() / count) - data.length() / 2)
                .map(start -> Math.max(0, Math.min(last, start)))
                .distinct()
                .toArray();
    }

    /** Its length in seconds. */
    public double durationS() {
        return span.endS() - span.startS();
    }

    /**
     * Where its windows start, in samples from the start of the segment: about every {@code hop} samples from one end to
     * the other. An interval that is shorter than a window gets one around it, if it covers the share {@code purity} of that.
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
        return data.firstWindow(segmentNumber)
                + Math.min(
                        segment.windows(data.windowing()) - 1,
                        Math.round((float) start / data.windowing().stride()));
    }
}
