package org.sagaimu.data.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sagaimu.data.BadInputException;

class SplitterTest {
    private static final List<Double> RATIOS = List.of(6.0, 2.0, 2.0);
    private static final int LENGTH = 10;

    /** Windows of one second; the second placement starts {@code lagS} after the first. */
    private static Dataset study(int users, int activities, int windows, double lagS) {
        List<Recording> recordings = new ArrayList<>();
        SampleStore store = new SampleStore();
        for (int user = 1; user <= users; user++) {
            for (int activity = 0; activity < activities; activity++) {
                for (int placement = 0; placement < 2; placement++) {
                    recordings.add(recording(
                            store,
                            Map.of("user", "s" + user, "activity", "a" + activity, "placement", "p" + placement),
                            placement * lagS,
                            windows));
                }
            }
        }
        return new Dataset(new Windowing(LENGTH, LENGTH, List.of(Sensor.ACC)), 0.5, recordings, Origin.NONE);
    }

    @Test
    void devicesThatWereCarriedTogetherStayInOnePart() {
        SampleStore store = new SampleStore();
        List<Recording> recordings = IntStream.range(0, 24)
                .mapToObj(i -> recording(
                        store, Map.of("activity", "a" + i / 4, "device", "d" + i % 4, "model", "m" + i % 2), 0, 1))
                .toList();
        Dataset data = new Dataset(new Windowing(LENGTH, LENGTH, List.of(Sensor.ACC)), 0.5, recordings, Origin.NONE);
        assertThat(keysOfEachPart(split(data, SplitBy.RECORDING, 0), window -> window / 4))
                .doesNotHaveDuplicates();
    }

    private static Split split(Dataset data, SplitBy by, long seed) {
        return Splitter.split(data, new SplitPlan(by, RATIOS, 0, 0, List.of()), seed);
    }

    private static List<int[]> parts(Split split) {
        return List.of(split.train(), split.validation(), split.test());
    }

    private static List<Integer> keys(int[] windows, IntUnaryOperator key) {
        return Arrays.stream(windows).map(key).distinct().boxed().toList();
    }

    private static List<Integer> keysOfEachPart(Split split, IntUnaryOperator key) {
        return parts(split).stream().flatMap(part -> keys(part, key).stream()).toList();
    }

    @Property(tries = 100, seed = "1")
    void everyWindowIsInOnePartAndNoPartIsEmpty(
            @ForAll SplitBy by, @ForAll @IntRange(min = 3, max = 12) int users, @ForAll long seed) {
        Assume.that(by != SplitBy.NONE);
        Dataset data = study(users, 2, 7, 0);
        Split split = split(data, by, seed);
        int gaps = by == SplitBy.TIME ? 2 * users * 2 * 2 : 0;
        assertThat(parts(split))
                .allSatisfy(part -> assertThat(part).isNotEmpty().isSorted());
        assertThat(keysOfEachPart(split, window -> window))
                .doesNotHaveDuplicates()
                .hasSize(data.size() - gaps);
        assertThat(split(data, by, seed)).usingRecursiveComparison().isEqualTo(split);
    }

    @Property(tries = 100, seed = "2")
    void noUserIsInTwoParts(@ForAll @IntRange(min = 3, max = 20) int users, @ForAll long seed) {
        Dataset data = study(users, 2, 2, 0);
        assertThat(keysOfEachPart(split(data, SplitBy.USER, seed), data.track("user")::label))
                .doesNotHaveDuplicates();
    }

    @Property(tries = 100, seed = "3")
    void recordingSplitJoinsPlacementsAndSpreadsEveryClass(
            @ForAll @IntRange(min = 4, max = 12) int users,
            @ForAll @IntRange(min = 4, max = 8) int activities,
            @ForAll long seed) {
        Dataset data = study(users, activities, 1, 0);
        Split split = split(data, SplitBy.RECORDING, seed);
        assertThat(keysOfEachPart(split, window -> data.recording(window) / 2)).doesNotHaveDuplicates();
        for (int[] part : List.of(split.train(), split.test())) {
            assertThat(keys(part, data.track("user")::label)).hasSize(users);
            assertThat(keys(part, data.track("activity")::label)).hasSize(activities);
        }
        assertThat((double) split.train().length / data.size()).isBetween(0.45, 0.7);
    }

    @Property(tries = 100, seed = "4")
    void timeSplitLeavesAWindowBetweenParts(
            @ForAll @IntRange(min = 30, max = 60) int windows,
            @ForAll @DoubleRange(min = 0, max = 2) double lagS,
            @ForAll boolean folded) {
        Dataset data = study(1, 1, windows, lagS);
        List<int[]> parts = parts(Splitter.split(
                data, new SplitPlan(SplitBy.TIME, RATIOS, folded ? 3 : 0, folded ? 1 : 0, List.of()), 0));
        double closest = Double.POSITIVE_INFINITY;
        for (int part = 0; part < 3; part++) {
            for (int a : parts.get(part)) {
                for (int b : parts.get((part + 1) % 3)) {
                    closest =
                            Math.min(closest, Math.abs(a % windows - b % windows + (a / windows - b / windows) * lagS));
                }
            }
        }
        assertThat(closest).as("from start to start, to half a sample").isGreaterThan(1.949);
    }

    @ParameterizedTest
    @EnumSource(names = {"USER", "RECORDING", "WINDOW"})
    void foldsTestEveryWindowOnce(SplitBy by) {
        Dataset data = study(5, 3, 2, 0);
        int[] tested = IntStream.range(0, 5)
                .flatMap(fold -> Arrays.stream(Splitter.split(data, new SplitPlan(by, RATIOS, 5, fold, List.of()), 9)
                        .test()))
                .sorted()
                .toArray();
        assertThat(tested).isEqualTo(IntStream.range(0, data.size()).toArray());
    }

    @Test
    void sizesFollowTheRatios() {
        assertThat(Shares.apportion(8, new double[] {6, 2, 2})).containsExactly(5, 1, 2);
        Dataset data = study(10, 1, 5, 0);
        assertThat(parts(split(data, SplitBy.WINDOW, 1)))
                .extracting(part -> part.length)
                .containsExactly(60, 20, 20);
        assertThat(parts(Splitter.split(data, new SplitPlan(SplitBy.USER, List.of(0.8, 0.0, 0.2), 0, 0, List.of()), 1)))
                .extracting(part -> part.length)
                .containsExactly(80, 0, 20);
    }

    @Test
    void defaultIsTheStrictestThatFits() {
        assertThat(SplitBy.defaultFor(study(5, 2, 1, 0), "activity")).isEqualTo(SplitBy.USER);
        assertThat(SplitBy.defaultFor(study(5, 2, 1, 0), "user")).isEqualTo(SplitBy.RECORDING);
        assertThat(SplitBy.defaultFor(study(1, 5, 1, 0), null)).isEqualTo(SplitBy.RECORDING);
        assertThat(SplitBy.defaultFor(study(1, 1, 9, 0), "activity")).isEqualTo(SplitBy.TIME);
    }

    @Test
    void impossibleSplitsAreRefused() {
        assertThatThrownBy(() -> split(study(2, 2, 2, 0), SplitBy.USER, 0))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("at least 3 users and the data has 2");
        assertThatThrownBy(() -> split(study(2, 2, 2, 0), SplitBy.TIME, 0))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("too short");
        assertThatThrownBy(() -> split(study(2, 2, 0, 0), SplitBy.WINDOW, 0))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("no windows");
    }

    @Test
    void classesAreInNaturalOrder() {
        assertThat(study(10, 1, 1, 0).track("user").classes())
                .startsWith("s1", "s2")
                .endsWith("s9", "s10");
    }

    private static Recording recording(SampleStore store, Map<String, String> labels, double startS, int windows) {
        int size = windows * LENGTH;
        return new Recording(
                "",
                List.of(Sensor.ACC),
                labels,
                Set.of(),
                List.of(new Segment(
                        startS,
                        startS + size / (double) LENGTH,
                        LENGTH,
                        new Signal.Writer(store, 3)
                                .append(new float[3 * size], 0, size)
                                .finish(),
                        Map.of())),
                Companions.NONE);
    }
}
