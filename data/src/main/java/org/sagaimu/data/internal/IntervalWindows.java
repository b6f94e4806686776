package org.sagaimu.data.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.Warnings;

/**
 * Windows that use all of each labelled interval. They start where the interval starts, and overlap where labels are few.
 *
 * @param data the dataset with these windows appended, as one further recording for each interval
 * @param windows their numbers
 *
 * @param tooShort the intervals that gave no window
 * @param counts for each interval, how many it gave
 */
public record IntervalWindows(Dataset data, int[] windows, List<LabelledInterval> tooShort, int[] counts) {
    /** Where labels are few, each interval gives this many centred windows, so that a short one counts as much as a long one. */
    private static final int WINDOWS_PER_INTERVAL = 12;

    /** Days of labels in short windows would only cost memory. */
    private static final int MAX_CENTRED_WINDOWS = 50_000;

    /** Windows overlap by three quarters, or by less if that would give more than about this many. */
    private static final int ENOUGH_WINDOWS = 1500;

    private static final int SHORTEST_WINDOW = 8;
    private static final int NAMED = 3;

    /**
     * Cuts the windows of one track.
     *
     * @param classes those to keep; empty for all
     * @param overlapping false where a window is the unit in which labels are counted
     */
    public static IntervalWindows of(
            Dataset data, String track, List<String> classes, double purity, boolean overlapping) {
        List<LabelledInterval> all = LabelledInterval.all(data, track).stream()
                .filter(interval -> classes.isEmpty()
                        ? !LabelTrack.isNoneOfThese(interval.span().label())
                        : classes.contains(interval.span().label()))
                .toList();
        int stride = data.windowing().stride();
        double samples = all.stream().mapToDouble(LabelledInterval::durationS).sum()
                * data.windowing().rateHz();
        int hop = overlapping
                ? (int) Math.min(stride, Math.max(Math.ceil(data.length() / 4.0), samples / ENOUGH_WINDOWS))
                : stride;
        return of(data, track, all, interval -> interval.starts(data, hop, purity));
    }

    /** Windows that have the class at their middle, so that an interval of any length gives some, and its ends are learned too. */
    public static IntervalWindows centred(Dataset data, String track, List<LabelledInterval> intervals) {
        int least = Math.max(1, Math.min(WINDOWS_PER_INTERVAL, ENOUGH_WINDOWS / intervals.size()));
        double hopS = Math.max(
                data.windowing().strideS(),
                intervals.stream().mapToDouble(LabelledInterval::durationS).sum() / MAX_CENTRED_WINDOWS);
        return of(
                data,
                track,
                intervals,
                interval ->
                        interval.centredStarts(data, (int) Math.max(least, Math.round(interval.durationS() / hopS))));
    }

    /** The number of the first window that the intervals from this one on gave. */
    public int firstOf(int interval) {
        return data.recorded().size() + Arrays.stream(counts).limit(interval).sum();
    }

    private static IntervalWindows of(
            Dataset data, String track, List<LabelledInterval> all, Function<LabelledInterval, int[]> startsOf) {
        IntStream.Builder counts = IntStream.builder();
        List<Recording> recordings = new ArrayList<>();
        List<LabelledInterval> tooShort = new ArrayList<>();
        IntStream.Builder nearest = IntStream.builder();

        for (LabelledInterval interval : all) {
            int[] starts = startsOf.apply(interval);
            counts.add(starts.length);
            if (starts.length == 0) {
                tooShort.add(interval);
            } else {
                recordings.add(recording(data, track, interval, starts));
                Arrays.stream(starts)
                        .map(start -> interval.nearest(data, start))
                        .forEach(nearest);
            }
        }
        Dataset extended = data.extend(recordings, nearest.build().toArray());
        return new IntervalWindows(
                extended,
                IntStream.range(data.size(), extended.size()).toArray(),
                tooShort,
                counts.build().toArray());
    }

    /** How many classes of a track have an interval that gives a window. */
    public static long classes(Dataset data, String track, double purity) {
        return LabelledInterval.all(data, track).stream()
                .filter(interval -> interval.starts(data, data.length(), purity).length > 0)
                .map(interval -> interval.span().label())
                .filter(label -> !LabelTrack.isNoneOfThese(label))
                .distinct()
                .count();
    }

    /** On another track, a window has the label that holds for its whole interval, or else that of the dataset's nearest window. */
    private static Recording recording(Dataset data, String track, LabelledInterval interval, int[] starts) {
        List<Segment> windows = new ArrayList<>();
        for (int start : starts) {
            Segment window = interval.segment().slice(start, data.length());
            Map<String, List<LabelSpan>> labels = new TreeMap<>();
            for (String name : data.trackNames()) {
                String label = name.equals(track)
                        ? interval.span().label()
                        : interval.labelOn(name)
                                .orElseGet(() -> data.track(name).className(interval.nearest(data, start)));
                labels.put(name, List.of(new LabelSpan(window.startS(), window.endS(), label)));
            }
            windows.add(window.withSpans(labels));
        }
        return interval.recording().with(Map.of(), Set.copyOf(data.trackNames()), windows);
    }

    /** Says which intervals were too short, and which window length would take them. */
    public Optional<String> warning() {
        if (tooShort.isEmpty()) {
            return Optional.empty();
        }
        String named = Warnings.firstFew(
                tooShort,
                NAMED,
                interval -> String.format(
                        Locale.ROOT,
                        "%s from %.1f to %.1f s (%s)",
                        data.shortName(interval.recording().name()),
                        interval.span().startS(),
                        interval.span().endS(),
                        interval.span().label()));
        IntSummaryStatistics lengths = tooShort.stream()
                .mapToInt(interval ->
                        (int) (interval.durationS() * data.windowing().rateHz() + 1e-3))
                .filter(length -> length >= SHORTEST_WINDOW)
                .summaryStatistics();
        String remedy = lengths.getCount() == 0
                ? "No window is that short at this rate"
                : "--set window.length=" + lengths.getMin() + " would take "
                        + (lengths.getCount() == tooShort.size() ? "them" : lengths.getCount() + " of them");
        return Optional.of(String.format(
                Locale.ROOT,
                "These labelled stretches are too short for a window of %.1f s, and are not used: %s. %s.",
                data.windowing().durationS(),
                named,
                remedy));
    }

    /** The classes that have intervals, but only such as are too short. */
    public List<String> lostClasses(String track) {
        Set<String> kept =
                Arrays.stream(windows).mapToObj(data.track(track)::className).collect(Collectors.toSet());
        return tooShort.stream()
                .map(interval -> interval.span().label())
                .distinct()
                .filter(label -> !kept.contains(label))
                .toList();
    }
}
