package org.sagaimu.data.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.sagaimu.core.internal.Randoms;
import org.sagaimu.data.BadInputException;

/**
 * Chooses the training windows whose labels may be used. Results are ascending. With the same seed, a smaller choice
 * is a subset of a larger one, and a class with fewer windows than its due gives all it has.
 */
public final class LabelSampler {
    private LabelSampler() {}

    /**
     * Takes {@code max(1, round(rate * windows / classes))} windows a class, counting the labelled windows and the
     * classes of {@code train}. A rate of 1 takes every labelled window.
     */
    public static int[] byRate(LabelTrack track, int[] train, double rate, long seed) {
        if (!(rate > 0 && rate <= 1)) {
            throw new BadInputException(
                    "--label-rate", rate + " is not a share", "Use a number above 0 and at most 1, such as 0.05");
        }
        Collection<List<Integer>> classes = windowsByClass(track, train);
        int windows = classes.stream().mapToInt(List::size).sum();
        long each = rate == 1 ? windows : Math.max(1, Math.round(rate * windows / classes.size()));
        return take(classes, each, seed);
    }

    public static int[] byShots(LabelTrack track, int[] train, int shots, long seed) {
        if (shots < 1) {
            throw new BadInputException("--shots", shots + " leaves nothing to learn from", "Use 1 or more");
        }
        return take(windowsByClass(track, train), shots, seed);
    }

    private static Collection<List<Integer>> windowsByClass(LabelTrack track, int[] train) {
        Map<Integer, List<Integer>> classes = Arrays.stream(train)
                .filter(window -> track.label(window) != LabelTrack.NONE)
                .sorted()
                .boxed()
                .collect(Collectors.groupingBy(track::label, TreeMap::new, Collectors.toCollection(ArrayList::new)));
        if (classes.isEmpty()) {
            throw new BadInputException(
                    "label track '" + track.name() + "'",
                    "no training window has a label",
                    "Label more recordings, or use --split none");
        }
        return classes.values();
    }

    private static int[] take(Collection<List<Integer>> classes, long each, long seed) {
        Random random = Randoms.of(seed, "labels");
        classes.forEach(windows -> Collections.shuffle(windows, random));
        return classes.stream()
                .flatMap(windows -> windows.stream().limit(each))
                .mapToInt(Integer::intValue)
                .sorted()
                .toArray();
    }
}
