package org.sagaimu.data.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Deals groups of windows to parts so that every class of every track is spread by the shares. With a few recordings
 * a class, a plain shuffle would often leave a user or an activity out of training or test.
 *
 * <p>Each unit moves to the part where it costs least, until none moves. The cost is the squared count of units in
 * each class and part over the count due, less a reward for the first unit of a class in a part.
 */
final class StratifiedSplit {
    private static final int MAX_PASSES = 50;

    /** The class that every unit has, which keeps the parts' sizes in proportion. */
    private static final int EVERY_UNIT = 0;

    private final double[] fractions;
    private final double[] rewards;
    private final int[] totals;
    private final int[][] counts;

    private StratifiedSplit(double[] shares, int classes) {
        double sum = Arrays.stream(shares).sum();
        this.fractions = Arrays.stream(shares).map(share -> share / sum).toArray();
        this.rewards = new double[shares.length];
        // A scarce class goes to training first, then to the last part, which is the test part. Folds are all alike.
        if (Arrays.stream(shares).distinct().count() > 1) {
            rewards[0] = 8;
            rewards[shares.length - 1] = 4;
        }
        this.totals = new int[classes];
        this.counts = new int[shares.length][classes];
    }

    static int[] deal(Dataset data, List<int[]> units, double[] shares) {
        List<LabelTrack> tracks = data.trackNames().stream().map(data::track).toList();
        int classes =
                1 + tracks.stream().mapToInt(track -> track.classes().size()).sum();
        return new StratifiedSplit(shares, classes)
                .settle(units.stream().map(unit -> classesOf(unit, tracks)).toList());
    }

    /** The classes in a unit, numbered through all tracks. */
    private static int[] classesOf(int[] windows, List<LabelTrack> tracks) {
        IntStream.Builder classes = IntStream.builder().add(EVERY_UNIT);
        int first = EVERY_UNIT + 1;
        for (LabelTrack track : tracks) {
            for (int window : windows) {
                if (track.label(window) != LabelTrack.NONE) {
                    classes.add(first + track.label(window));
                }
            }
            first += track.classes().size();
        }
        return classes.build().distinct().toArray();
    }

    private int[] settle(List<int[]> units) {
        units.forEach(unit -> add(unit, totals, 1));
        int[] parts = new int[units.size()];
        for (int unit = 0; unit < parts.length; unit++) {
            parts[unit] = cheapest(units.get(unit), 0);
            add(units.get(unit), counts[parts[unit]], 1);
        }
        boolean moved = true;
        for (int pass = 0; moved && pass < MAX_PASSES; pass++) {
            moved = false;
            for (int unit = 0; unit < parts.length; unit++) {
                int before = parts[unit];
                add(units.get(unit), counts[before], -1);
                parts[unit] = cheapest(units.get(unit), before);
                add(units.get(unit), counts[parts[unit]], 1);
                moved |= parts[unit] != before;
            }
        }
        return parts;
    }

    private static void add(int[] classes, int[] counts, int step) {
        for (int label : classes) {
            counts[label] += step;
        }
    }

    private int cheapest(int[] classes, int preferred) {
        int best = preferred;
        for (int part = 0; part < fractions.length; part++) {
            if (fractions[part] > 0 && cost(classes, part) < cost(classes, best)) {
                best = part;
            }
        }
        return best;
    }

    private double cost(int[] classes, int part) {
        if (counts[part][EVERY_UNIT] == 0) {
            return Double.NEGATIVE_INFINITY;
        }
        double cost = 0;
        for (int label : classes) {
            // A class of one unit cannot be spread, and a track of such names would pull everything into training.
            if (totals[label] > 1) {
                int count = counts[part][label];
                cost += (count + 0.5) / (fractions[part] * totals[label]) - (count == 0 ? rewards[part] : 0);
            }
        }
        return cost;
    }
}
