package org.sagaimu.data.internal.wear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sagaimu.core.internal.progress.Durations;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelSpan;
import org.sagaimu.data.internal.Recording;
import org.sagaimu.data.internal.Segment;
import org.sagaimu.data.internal.Windowing;

/**
 * Finds the time in which a device was not worn: a long run of still blocks, as in Doherty et al. (2017). A sleeper turns over
 * sooner than that. Stacked devices must all be still.
 */
public final class NonWear {
    /** The label of that time in totals and reports. */
    public static final String LABEL = "not worn";

    private static final double MAX_GAP_S = 600;

    private NonWear() {}

    /** The periods of a recording, in order. Stillness goes on through a short gap, but the gap is in no period. Where the clock starts again there are none, since a time would not say which is meant. */
    public static List<LabelSpan> in(Recording recording, Windowing windowing, WearOptions options) {
        int[] channels = StillBlocks.accelerometers(recording, windowing);
        double leastS = 60 * options.nonWearMinutes();
        List<LabelSpan> periods = new ArrayList<>();
        if (leastS == 0
                || channels.length == 0
                || !recording.hasOneClock()
                || recording.segments().stream()
                                .mapToDouble(segment -> segment.endS() - segment.startS())
                                .sum()
                        < leastS) {
            return periods;
        }
        List<LabelSpan> run = new ArrayList<>();
        Runnable endRun = () -> {
            if (run.stream().mapToDouble(part -> part.endS() - part.startS()).sum() >= leastS) {
                periods.addAll(run);
            }
            run.clear();
        };
        for (Segment segment : recording.segments()) {
            if (!run.isEmpty()
                    && Math.abs(segment.startS() - run.get(run.size() - 1).endS()) > MAX_GAP_S) {
                endRun.run();
            }
            int blocks = StillBlocks.count(segment);
            for (int first = 0, end = 0; end <= blocks; end++) {
                int block = end;
                if (end == blocks
                        || Arrays.stream(channels)
                                .anyMatch(channel -> StillBlocks.mean(segment, block, channel, options.stillG())
                                        .isEmpty())) {
                    if (end > first) {
                        run.add(new LabelSpan(
                                segment.timeS(first * StillBlocks.size(segment)),
                                end == blocks ? segment.endS() : segment.timeS(end * StillBlocks.size(segment)),
                                LABEL));
                    }
                    if (end < blocks) {
                        endRun.run();
                    }
                    first = end + 1;
                }
            }
        }
        endRun.run();
        return periods;
    }

    /** The same recordings without those periods. One that has a label in it stays, since someone wants it learned. */
    public static Dataset removed(Dataset data, String task, WearOptions options, Consumer<String> note) {
        double[] removedS = {0};
        List<Recording> worn = data.recordings().stream()
                .map(recording -> {
                    List<LabelSpan> all = in(recording, data.windowing(), options);
                    return recording.with(
                            recording.labels(),
                            recording.timedTracks(),
                            recording.segments().stream()
                                    .flatMap(segment -> {
                                        List<LabelSpan> labelled = recording.spans(segment, task);
                                        List<LabelSpan> periods = all.stream()
                                                .filter(period -> period.startS() >= segment.startS()
                                                        && period.startS() < segment.endS())
                                                .filter(period -> labelled.stream()
                                                        .noneMatch(span -> span.startS() < period.endS()
                                                                && span.endS() > period.startS()))
                                                .toList();
                                        periods.forEach(period -> removedS[0] += period.endS() - period.startS());
                                        return periods.isEmpty()
                                                ? Stream.of(segment)
                                                : around(
                                                        segment,
                                                        periods,
                                                        data.windowing().stride())
                                                        .stream();
                                    })
                                    .toList());
                })
                .toList();
        if (removedS[0] == 0) {
            return data;
        }
        note.accept("Left out " + Durations.format(removedS[0])
                + " in which a device was not worn. --set wear.non_wear_minutes=0 keeps it.");
        return data.relabelled(worn, List.of());
    }

    /** Each part starts where a window of the whole did, so that the windows that remain are the same ones. */
    private static List<Segment> around(Segment segment, List<LabelSpan> periods, int stride) {
        List<Segment> parts = new ArrayList<>();
        int from = 0;
        for (int i = 0; i <= periods.size(); i++) {
            int to = i < periods.size()
                    ? segment.sample(periods.get(i).startS())
                    : segment.samples().size();
            if (to > from) {
                parts.add(segment.slice(from, to - from).labelled(segment.timelines()));
            }
            from = i < periods.size() ? (segment.sample(periods.get(i).endS()) + stride - 1) / stride * stride : to;
        }
        return parts;
    }
}
