package org.sagaimu.data.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * The time that some touching windows cover.
 *
 * @param from the first sample in the segment; it starts and ends with the segment if it has the first or the last window
 * @param windows ascending in time
 */
public record Extent(Recording recording, Segment segment, int from, int to, int[] windows) {
    /** The extents of some windows, by recording and then by time. An appended window counts where it was cut from. */
    public static List<Extent> of(Dataset data, int[] windows) {
        List<Extent> extents = new ArrayList<>();
        IntUnaryOperator start =
                window -> data.segment(data.recordedWindow(window)).sample(data.startS(window));
        for (int[] own : Splitter.group(
                Arrays.stream(windows)
                        .boxed()
                        .sorted(Comparator.comparingInt(data::recordedWindow))
                        .mapToInt(Integer::intValue),
                window -> data.segmentNumber(data.recordedWindow(window)))) {
            int[] sorted = Arrays.stream(own)
                    .boxed()
                    .sorted(Comparator.comparingInt(start::applyAsInt))
                    .mapToInt(Integer::intValue)
                    .toArray();
            int recorded = data.recordedWindow(sorted[0]);
            Segment segment = data.segment(recorded);
            for (int first = 0, end = 1; first < sorted.length; end++) {
                int to = start.applyAsInt(sorted[end - 1]) + data.length();
                if (end == sorted.length || start.applyAsInt(sorted[end]) > to) {
                    boolean last =
                            to + data.windowing().stride() > segment.samples().size();
                    extents.add(new Extent(
                            data.recordings().get(data.recording(recorded)),
                            segment,
                            start.applyAsInt(sorted[first]),
                            last ? segment.samples().size() : to,
                            Arrays.copyOfRange(sorted, first, end)));
                    first = end;
                }
            }
        }
        return extents;
    }

    /** When it starts, on the recording's clock. */
    public double startS() {
        return segment.timeS(from);
    }

    /** When it ends. */
    public double endS() {
        return segment.timeS(to);
    }

    /** Its samples and about {@code margin} more on each side, from a multiple of {@code stride} into the segment. */
    public Segment widened(int margin, int stride) {
        int first = Math.max(0, from - margin) / stride * stride;
        return segment.slice(first, Math.min(segment.samples().size(), to + margin) - first);
    }
}
