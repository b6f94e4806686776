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
            String throughout = recording.windowLabels().containsKey(track)
                    ? LabelTrack.NO_CLASS
                    : recording.labels().getOrDefault(track, LabelTrack.NO_CLASS);
            for (Segment segment : recording.segments()) {
                List<LabelSpan> whole = throughout.equals(LabelTrack.NO_CLASS)
                        ? List.of()
                        : List.of(new LabelSpan(segment.startS(), segment.endS(), throughout));
                for (LabelSpan span : segment.spans().getOrDefault(track, whole)) {
                    stretches.add(new LabelledInterval(recording, segment, first + segment.firstWindow(), span));
                }
            }
            first += recording.windows().size();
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
        if (segment.windows() == 0) {
            return new int[0];
        }
        int length = data.length();
        int recorded = segment.remainder() == null
                ? (segment.windows() - 1) * data.windowing().stride() + length
                : sample(data, segment.endS());
        int from = sample(data, span.startS());
        int to = Math.min(recorded, sample(data, span.endS()));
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

    /** The window that starts so many samples into the segment. */
    Recording.Window cut(Dataset data, int start, WindowStore store) {
        int length = data.length();
        int stride = data.windowing().stride();
        Recording.Window remainder = segment.remainder();
        float[] values = new float[data.channels() * length];
        for (int done = 0; done < length; ) {
            int source = Math.min((start + done) / stride, segment.windows() - (remainder == null ? 1 : 0));
            int from = start + done - source * stride;
            int count = Math.min(length - done, length - from);
            if (remainder != null && source == segment.windows()) {
                data.copyRemainder(firstWindow, remainder, from, count, values, done);
            } else {
                data.copy(firstWindow + source, from, count, values, done);
            }
            done += count;
        }
        double durationS = data.durationS(firstWindow);
        return store.add(segment.startS() + start * durationS / length, durationS, false, values);
    }

    /** The dataset's own window that is nearest to one that starts so many samples into the segment. */
    int nearest(Dataset data, int start) {
        return firstWindow
                + Math.min(
                        segment.windows() - 1,
                        Math.round((float) start / data.windowing().stride()));
    }

    private int sample(Dataset data, double timeS) {
        return (int) Math.round((timeS - segment.startS()) * data.length() / data.durationS(firstWindow));
    }
}
