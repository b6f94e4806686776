package org.sagaimu.data.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.Randoms;
import org.sagaimu.data.BadInputException;

/**
 * Divides a dataset into training, validation and test. The task plays no part, so every task on the same data and
 * seed can share one pretrained backbone.
 *
 * <p>Each kind of split groups windows into units that must stay together, and deals the units to the parts.
 */
public final class Splitter {
    private static final int TRAIN = 0;
    private static final int VALIDATION = 1;
    private static final int TEST = 2;
    private static final int UNUSED = -1;
    private static final List<String> PART_NAMES = List.of("training", "validation", "test");

    /** Gives each unit a part, or {@link #UNUSED}, in proportion to the shares. */
    private interface Dealer {
        int[] deal(List<int[]> units, double[] shares);
    }

    private final Dataset data;
    private final SplitPlan plan;
    private final Random random;
    private final double[] ratios;
    private final int[] partOfWindow;

    private Splitter(Dataset data, SplitPlan plan, long seed) {
        this.data = data;
        this.plan = plan;
        this.random = Randoms.of(seed, "split");
        this.ratios = plan.ratios().stream().mapToDouble(Double::doubleValue).toArray();
        this.partOfWindow = new int[data.size()];
    }

    public static Split split(Dataset data, SplitPlan plan, long seed) {
        if (data.size() == 0) {
            throw new BadInputException(
                    "the data",
                    "no recording has " + data.windowing().durationS() + " s without a gap, so there are no windows",
                    "Use longer recordings or a shorter window");
        }
        return new Splitter(data, plan, seed).split();
    }

    private Split split() {

        if (!plan.testUsers().isEmpty()) {
            divideAroundTestUsers();
            return new Split(windows(TRAIN), windows(VALIDATION), windows(TEST));
        }
        switch (plan.by()) {
            case USER -> divideShuffled(users(), "users", Splitter::inOrder);
            case RECORDING ->
                divideShuffled(
                        groups(data::session),
                        "separate recordings",
                        (units, shares) -> StratifiedSplit.deal(data, units, shares));
            case TIME -> groups(data::session).forEach(this::divideInTime);
            case WINDOW -> divideShuffled(groups(window -> window), "windows", Splitter::inOrder);
            case NONE -> {
                return new Split(data.numbers(), new int[0], new int[0]);
            }
        }
        return new Split(windows(TRAIN), windows(VALIDATION), windows(TEST));
    }

    private void divideAroundTestUsers() {
        List<int[]> others = new ArrayList<>(users());
        LabelTrack users = data.track(LabelTrack.USER);
        if (!users.classes().containsAll(plan.testUsers())) {
            throw refusal(
                    "the test users " + plan.testUsers() + " are not all among " + users.classes(),
                    "Correct split.test_users");
        }
        Predicate<int[]> tested =
                user -> plan.testUsers().contains(users.classes().get(users.label(user[0])));
        others.stream().filter(tested).flatMapToInt(Arrays::stream).forEach(window -> partOfWindow[window] = TEST);
        others.removeIf(tested);
        Collections.shuffle(others, random);
        assign(others, inOrder(others, Arrays.copyOf(ratios, 2)));
    }

    /** Windows without a user are in no unit, and so stay in training. */
    private List<int[]> users() {
        if (!data.trackNames().contains(LabelTrack.USER)) {
            throw refusal("the data names no users", "Add a user column to manifest.csv, or use --split recording");
        }
        return groups(data.track(LabelTrack.USER)::label);
    }

    /** The windows grouped by key, without those whose key is negative. */
    private List<int[]> groups(IntUnaryOperator key) {
        return group(IntStream.range(0, data.size()).filter(window -> key.applyAsInt(window) >= 0), key::applyAsInt);
    }

    /** The windows grouped by key, in the order of the keys. */
    static <K extends Comparable<K>> List<int[]> group(IntStream windows, Function<Integer, K> key) {
        return windows.boxed().collect(Collectors.groupingBy(key, TreeMap::new, Collectors.toList())).values().stream()
                .map(group -> group.stream().mapToInt(Integer::intValue).toArray())
                .toList();
    }

    private void divideShuffled(List<int[]> units, String unitName, Dealer dealer) {
        // The largest fold must leave a unit for each other part.
        int parts =
                plan.folds() == 0 ? Shares.positive(ratios) : Math.max(plan.folds(), ratios[VALIDATION] > 0 ? 3 : 2);
        if (units.size() < parts) {
            throw refusal(
                    "it needs at least " + parts + " " + unitName + " and the data has " + units.size(),
                    "Add data, ask for fewer parts, or choose another --split");
        }
        List<int[]> shuffled = new ArrayList<>(units);
        Collections.shuffle(shuffled, random);
        divide(shuffled, dealer);
    }

    private void divide(List<int[]> units, Dealer dealer) {
        if (plan.folds() == 0) {
            assign(units, dealer.deal(units, ratios));
            return;
        }
        double[] equal = new double[plan.folds()];
        Arrays.fill(equal, 1);
        int[] folds = dealer.deal(units, equal);
        assign(
                units,
                Arrays.stream(folds)
                        .map(fold -> fold == plan.fold() ? TEST : UNUSED)
                        .toArray());
        List<int[]> rest = IntStream.range(0, units.size())
                .filter(unit -> folds[unit] != plan.fold() && folds[unit] != UNUSED)
                .mapToObj(units::get)
                .toList();
        assign(rest, dealer.deal(rest, Arrays.copyOf(ratios, 2)));
    }

    private void assign(List<int[]> units, int[] parts) {
        for (int unit = 0; unit < parts.length; unit++) {
            for (int window : units.get(unit)) {
                partOfWindow[window] = parts[unit];
            }
        }
    }

    private void divideInTime(int[] session) {
        if (plan.folds() > data.size()) {
            throw refusal("there are more folds than windows", "Ask for fewer folds");
        }
        List<int[]> moments = group(Arrays.stream(session), data::startS);
        divide(moments, (units, shares) -> blocks(units.size(), shares, 1));

        // The windows of two placements need not line up, and then skipping one moment is less than a window's gap.
        double leastStepS =
                2 * data.windowing().durationS() - 0.5 / data.windowing().rateHz();
        int previous = UNUSED;
        for (int[] moment : moments) {
            int window = moment[0];
            if (previous != UNUSED
                    && partOfWindow[window] != partOfWindow[previous]
                    && data.startS(window) - data.startS(previous) < leastStepS) {
                Arrays.stream(moment).forEach(tooClose -> partOfWindow[tooClose] = UNUSED);
            } else if (partOfWindow[window] != UNUSED) {
                previous = window;
            }
        }
    }

    private static int[] inOrder(List<int[]> units, double[] shares) {
        return blocks(units.size(), shares, 0);
    }

    /** Consecutive blocks with {@code gap} unused units between them. Too few units all go to the first part. */
    private static int[] blocks(int units, double[] shares, int gap) {
        int[] parts = new int[units];
        int usable = units - gap * (Shares.positive(shares) - 1);
        if (usable < Shares.positive(shares)) {
            return parts;
        }
        Arrays.fill(parts, UNUSED);
        int[] sizes = Shares.apportion(usable, shares);
        int next = 0;
        for (int part = 0; part < sizes.length; part++) {
            if (sizes[part] > 0) {
                Arrays.fill(parts, next, next + sizes[part], part);
                next += sizes[part] + gap;
            }
        }
        return parts;
    }

    private int[] windows(int part) {
        int[] windows = IntStream.range(0, data.size())
                .filter(window -> partOfWindow[window] == part)
                .toArray();
        boolean wanted = ratios[part] > 0 || (part == TEST && plan.folds() > 0);
        if (wanted && windows.length == 0) {
            throw refusal(
                    "the recordings are too few or too short to leave a window for the " + PART_NAMES.get(part)
                            + " part",
                    "Add data, ask for fewer parts, or choose another --split");
        }
        return windows;
    }

    private BadInputException refusal(String cause, String remedy) {
        return new BadInputException("--split " + plan.by().id(), cause, remedy);
    }
}
