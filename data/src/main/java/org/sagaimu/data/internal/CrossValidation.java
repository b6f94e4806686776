package org.sagaimu.data.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.Randoms;

/**
 * Folds over a few labels. A fold's training part shares no moment with its test part, and has every class of it.
 *
 * @param folds each with an empty validation part
 * @param units for each window of the dataset, the number of the user, recording or stretch that it is held out with
 */
public record CrossValidation(Unit unit, List<Split> folds, int[] units) {
    /** What a fold holds out, from the strictest to the weakest test. */
    public enum Unit {
        USERS,
        RECORDINGS,
        STRETCHES,
        /** The first and the second half of each stretch, for classes that were labelled only once. */
        HALVES
    }

    /** A unit is good enough if this share of the classes can be scored with it. */
    private static final double ENOUGH_CLASSES = 0.75;

    private static final double SLACK_S = 1e-5;

    /** Holds out the strictest unit that the labels allow. The {@code labelled} windows are ascending. There are no folds if they are too few. */
    public static CrossValidation of(Dataset data, int[] labelled, LabelTrack track, int mostFolds, long seed) {
        int classes = classes(track, Arrays.stream(labelled)).size();
        CrossValidation best = new CrossValidation(Unit.HALVES, List.of(), new int[0]);
        int mostScored = 1;
        for (Unit unit : Unit.values()) {
            CrossValidation candidate = over(unit, data, labelled, track, mostFolds, seed);
            int scored = classes(track, Arrays.stream(candidate.scored())).size();
            if (scored > mostScored) {
                best = candidate;
                mostScored = scored;
                if (scored >= ENOUGH_CLASSES * classes) {
                    break;
                }
            }
        }
        return best;
    }

    /** The test windows of all folds, fold by fold. */
    public int[] scored() {
        return folds.stream().flatMapToInt(fold -> Arrays.stream(fold.test())).toArray();
    }

    /** How many windows without overlap the scored time would hold. */
    public int independentWindows(Dataset data) {
        int count = 0;
        int last = -1;
        for (int window : Arrays.stream(scored()).sorted().toArray()) {
            if (last < 0
                    || data.recording(window) != data.recording(last)
                    || data.startS(window) > data.startS(last) + data.durationS(last) - SLACK_S) {
                count++;
                last = window;
            }
        }
        return count;
    }

    private static CrossValidation over(
            Unit unit, Dataset data, int[] labelled, LabelTrack track, int mostFolds, long seed) {
        int[] units = units(unit, data, labelled, track);
        List<int[]> groups = new ArrayList<>(
                Splitter.group(Arrays.stream(labelled).filter(window -> units[window] >= 0), window -> units[window]));
        if (groups.size() < 2) {
            return new CrossValidation(unit, List.of(), units);
        }
        Collections.shuffle(groups, Randoms.of(seed, "folds"));
        double[] shares = new double[Math.min(mostFolds, groups.size())];
        Arrays.fill(shares, 1);
        int[] foldOf = unit == Unit.HALVES
                ? groups.stream().mapToInt(group -> units[group[0]] % 2).toArray()
                : StratifiedSplit.deal(data, groups, shares);
        List<Split> folds = new ArrayList<>();
        for (int[] members : Splitter.group(IntStream.range(0, groups.size()), group -> foldOf[group])) {
            int[] heldOut = Arrays.stream(members)
                    .flatMap(group -> Arrays.stream(groups.get(group)))
                    .sorted()
                    .toArray();
            Set<Integer> heldUnits =
                    Arrays.stream(heldOut).mapToObj(window -> units[window]).collect(Collectors.toSet());
            Set<Integer> heldSessions =
                    Arrays.stream(heldOut).mapToObj(data::session).collect(Collectors.toSet());
            // A window without a user may be the held-out user's, if it lies in one of that user's recordings.
            IntPredicate overlaps = overlapping(data, heldOut)
                    .or(window ->
                            unit == Unit.USERS && units[window] < 0 && heldSessions.contains(data.session(window)));
            int[] train = IntStream.range(0, data.size())
                    .filter(window -> !heldUnits.contains(units[window]) && !overlaps.test(window))
                    .toArray();
            Set<Integer> learned =
                    classes(track, Arrays.stream(train).filter(window -> Arrays.binarySearch(labelled, window) >= 0));
            int[] test = Arrays.stream(heldOut)
                    .filter(window -> learned.contains(track.label(window)))
                    .toArray();
            if (learned.size() > 1 && test.length > 0) {
                folds.add(new Split(train, new int[0], test));
            }
        }
        return new CrossValidation(unit, folds, units);
    }

    /** Below zero for a window that is never held out. */
    private static int[] units(Unit unit, Dataset data, int[] labelled, LabelTrack track) {
        int[] units = new int[data.size()];
        Arrays.fill(units, -1);
        switch (unit) {
            case USERS -> {
                if (data.trackNames().contains(LabelTrack.USER) && !track.name().equals(LabelTrack.USER)) {
                    Arrays.setAll(units, data.track(LabelTrack.USER)::label);
                }
            }
            case RECORDINGS -> Arrays.setAll(units, data::session);
            case STRETCHES -> Arrays.stream(labelled).forEach(window -> units[window] = data.recording(window));
            case HALVES ->
                Splitter.group(Arrays.stream(labelled), data::recording)
                        .forEach(stretch -> halve(data, stretch, units));
        }
        return units;
    }

    /** A window that crosses the middle of its stretch is in neither half. */
    private static void halve(Dataset data, int[] stretch, int[] units) {
        int last = stretch[stretch.length - 1];
        double middleS = (data.startS(stretch[0]) + data.startS(last) + data.durationS(last)) / 2;
        for (int window : stretch) {
            if (data.startS(window) + data.durationS(window) <= middleS + SLACK_S) {
                units[window] = 2 * data.recording(window);
            } else if (data.startS(window) >= middleS - SLACK_S) {
                units[window] = 2 * data.recording(window) + 1;
            }
        }
    }

    /** Devices of one session may or may not share a clock, so times are compared both on it and from their starts. */
    private static IntPredicate overlapping(Dataset data, int[] heldOut) {
        return overlapping(data, heldOut, data::startS)
                .or(overlapping(
                        data,
                        heldOut,
                        window -> data.startS(window) - data.companions(window).startS()));
    }

    private static IntPredicate overlapping(Dataset data, int[] heldOut, IntToDoubleFunction startS) {
        Map<Integer, TreeSet<Double>> starts = new HashMap<>();
        Arrays.stream(heldOut)
                .forEach(window -> starts.computeIfAbsent(data.session(window), session -> new TreeSet<>())
                        .add(startS.applyAsDouble(window)));
        double reachS = data.windowing().durationS() - SLACK_S;
        return window -> {
            TreeSet<Double> own = starts.get(data.session(window));
            return own != null
                    && !own.subSet(startS.applyAsDouble(window) - reachS, startS.applyAsDouble(window) + reachS)
                            .isEmpty();
        };
    }

    private static Set<Integer> classes(LabelTrack track, IntStream windows) {
        return windows.mapToObj(track::label).collect(Collectors.toSet());
    }
}
