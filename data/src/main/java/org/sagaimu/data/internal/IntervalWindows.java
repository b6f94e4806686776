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
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Windows that use all of each labelled stretch. They start where the stretch starts, and overlap where labels are few.
 *
 * @param data the dataset with these windows appended, as one further recording for each stretch
 * @param windows their numbers
 *
 * @param tooShort the stretches that gave no window
 */
public record IntervalWindows(Dataset data, int[] windows, List<LabelledInterval> tooShort) {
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
                .filter(stretch -> classes.isEmpty()
                        ? !LabelTrack.isNoneOfThese(stretch.span().label())
                        : classes.contains(stretch.span().label()))
                .toList();
        int stride = data.windowing().stride();
        double samples = all.stream().mapToDouble(LabelledInterval::durationS).sum()
                * data.windowing().rateHz();
        int hop = overlapping
                ? (int) Math.min(stride, Math.max(Math.ceil(data.length() / 4.0), samples / ENOUGH_WINDOWS))
                : stride;
        List<Recording> recordings = new ArrayList<>();
        List<LabelledInterval> tooShort = new ArrayList<>();
        IntStream.Builder nearest = IntStream.builder();

        for (LabelledInterval stretch : all) {
            int[] starts = stretch.starts(data, hop, purity);
            if (starts.length == 0) {
                tooShort.add(stretch);
            } else {
                recordings.add(recording(data, track, stretch, starts));
                Arrays.stream(starts).map(start -> stretch.nearest(data, start)).forEach(nearest);
            }
        }
        Dataset extended = data.extend(recordings, nearest.build().toArray());
        return new IntervalWindows(
                extended, IntStream.range(data.size(), extended.size()).toArray(), tooShort);
    }

    /** How many classes of a track have a stretch that gives a window. */
    public static long classes(Dataset data, String track, double purity) {
        return LabelledInterval.all(data, track).stream()
                .filter(stretch -> stretch.starts(data, data.length(), purity).length > 0)
                .map(stretch -> stretch.span().label())
                .filter(label -> !LabelTrack.isNoneOfThese(label))
                .distinct()
                .count();
    }

    /** On another track, a window has the label that holds for its whole stretch, or else that of the dataset's nearest window. */
    private static Recording recording(Dataset data, String track, LabelledInterval stretch, int[] starts) {
        List<Segment> windows = new ArrayList<>();
        for (int start : starts) {
            Segment window = stretch.segment().slice(start, data.length());
            Map<String, List<LabelSpan>> labels = new TreeMap<>();
            for (String name : data.trackNames()) {
                String label = name.equals(track)
                        ? stretch.span().label()
                        : stretch.labelOn(name)
                                .orElseGet(() -> data.track(name).className(stretch.nearest(data, start)));
                labels.put(name, List.of(new LabelSpan(window.startS(), window.endS(), label)));
            }
            windows.add(window.withSpans(labels));
        }
        return stretch.recording().with(Map.of(), Set.copyOf(data.trackNames()), windows);
    }

    /** Says which stretches were too short, and which window length would take them. */
    public Optional<String> warning() {
        if (tooShort.isEmpty()) {
            return Optional.empty();
        }
        String named = tooShort.stream()
                .limit(NAMED)
                .map(stretch -> String.format(
                        Locale.ROOT,
                        "%s from %.1f to %.1f s (%s)",
                        data.shortName(stretch.recording().name()),
                        stretch.span().startS(),
                        stretch.span().endS(),
                        stretch.span().label()))
                .collect(Collectors.joining(
                        ", ", "", tooShort.size() > NAMED ? " and " + (tooShort.size() - NAMED) + " more" : ""));
        IntSummaryStatistics lengths = tooShort.stream()
                .mapToInt(
                        stretch -> (int) (stretch.durationS() * data.windowing().rateHz() + 1e-3))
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

    /** The classes that have stretches, but only such as are too short. */
    public List<String> lostClasses(String track) {
        Set<String> kept =
                Arrays.stream(windows).mapToObj(data.track(track)::className).collect(Collectors.toSet());
        return tooShort.stream()
                .map(stretch -> stretch.span().label())
                .distinct()
                .filter(label -> !kept.contains(label))
                .toList();
    }
}
