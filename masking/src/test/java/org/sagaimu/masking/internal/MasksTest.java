package org.sagaimu.masking.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.sagaimu.spi.Mask;

class MasksTest {
    private static final List<Mask> MASKS =
            List.of(new SensorMask(), new PointMask(), new SubPeriodMask(), new PeriodMask());
    private static final int CHANNELS = 6;
    private static final int LENGTH = 120;

    private final Random random = new Random(1);

    /** A window whose energy is {@code 1 + amplitude * sin}. */
    private static float[] wave(int length, double period, double amplitude) {
        float[] window = new float[CHANNELS * length];
        for (int time = 0; time < length; time++) {
            window[2 * length + time] = (float) Math.sqrt(1 + amplitude * Math.sin(2 * Math.PI * time / period));
        }
        return window;
    }

    private static int[] hidden(Mask mask, float[] values, int length, double coverage, Random random) {
        boolean[] hidden = new boolean[values.length];
        mask.hide(new ArrayWindow(values, length, 20), coverage, random, hidden);
        return IntStream.range(0, hidden.length).filter(i -> hidden[i]).toArray();
    }

    private int[] maskedTimes(Mask mask, float[] window) {
        return IntStream.of(hidden(mask, window, LENGTH, 0, random))
                .filter(i -> i < LENGTH)
                .toArray();
    }

    private static Periodicity periodicity(float[] values, int length) {
        return new Periodicity(new ArrayWindow(values, length, 20));
    }

    @Property(tries = 2000, seed = "1")
    void masksAreNeverEmptyOrFull(
            @ForAll @IntRange(max = 3) int level,
            @ForAll @IntRange(min = 2, max = 130) int length,
            @ForAll @DoubleRange(min = 0, max = 0.99) double coverage,
            @ForAll @DoubleRange(min = 2, max = 300) double period,
            @ForAll @DoubleRange(min = 0, max = 0.9) double amplitude,
            @ForAll long seed) {
        int[] drawn = hidden(MASKS.get(level), wave(length, period, amplitude), length, coverage, new Random(seed));
        assertThat(drawn).hasSizeBetween(1, CHANNELS * length - 1);
        boolean wholeAxes = MASKS.get(level) instanceof SensorMask;
        long units = IntStream.of(drawn)
                .map(i -> wholeAxes ? i / length : i % length)
                .distinct()
                .count();
        assertThat(units * (wholeAxes ? length : CHANNELS)).isEqualTo(drawn.length);
    }

    @Property(tries = 200, seed = "2")
    void coverageIsReached(
            @ForAll @IntRange(max = 3) int level,
            @ForAll @DoubleRange(min = 0, max = 0.8) double coverage,
            @ForAll long seed) {
        int count = hidden(MASKS.get(level), wave(LENGTH, 20, 0.5), LENGTH, coverage, new Random(seed)).length;
        assertThat((double) count / (CHANNELS * LENGTH)).isBetween(coverage - 1e-9, coverage + 0.23);
    }

    @Property(tries = 200, seed = "3")
    void thePeriodIsThatOfAPlainFourierTransform(@ForAll @IntRange(min = 8, max = 130) int length, @ForAll long seed) {
        Random noise = new Random(seed);
        float[] window = new float[3 * length];
        IntStream.range(0, length).forEach(time -> window[time] = 2 * noise.nextFloat());
        int strongest = IntStream.rangeClosed(1, length / 2)
                .boxed()
                .max(Comparator.comparingDouble(bin -> amplitude(window, length, bin)))
                .orElseThrow();
        assertThat(periodicity(window, length).period())
                .isEqualTo(Math.min(length / 2, Math.round((double) length / strongest)));
    }

    private static double amplitude(float[] x, int length, int bin) {
        double turn = 2 * Math.PI * bin / length;
        return Math.hypot(
                IntStream.range(0, length)
                        .mapToDouble(t -> x[t] * x[t] * Math.cos(turn * t))
                        .sum(),
                IntStream.range(0, length)
                        .mapToDouble(t -> x[t] * x[t] * Math.sin(turn * t))
                        .sum());
    }

    @Test
    void energyIsTheSquaredAcceleration() {
        assertThat(periodicity(new float[] {1, 0, 2, 3, -2, 4, 9, 9}, 2).energy())
                .containsExactly(9, 25);
    }

    @Test
    void keyPointsSkipRipplesAndCloseNeighbours() {
        // 2 is a peak; 4 is a valley too close to it; 7 is a ripple below the peak at 9; 13 is a valley.
        float[] x = {3, 4, 9, 3, 1, 2, 3, 5, 4, 8, 6, 5, 4, 2, 3, 4};
        assertThat(periodicity(Arrays.copyOf(x, 3 * x.length), x.length).keyPoints(0.15, 0.2))
                .containsExactly(2, 9, 13);
    }

    @Test
    void eachLevelTakesOneUnitAndReachesThemAll() {
        float[] window = wave(LENGTH, 20, 0.5);
        Set<Integer> subPeriods = new HashSet<>();
        Set<Integer> periods = new HashSet<>();
        for (int draw = 0; draw < 200; draw++) {
            assertThat(hidden(new SensorMask(), window, LENGTH, 0, random)).hasSize(LENGTH);
            assertThat(maskedTimes(new PointMask(), window).length).isBetween(18, 27);
            int[] subPeriod = maskedTimes(new SubPeriodMask(), window);
            assertThat(subPeriod).hasSize(10).endsWith(subPeriod[0] + 9);
            subPeriods.add(subPeriod[0]);
            int[] period = maskedTimes(new PeriodMask(), window);
            assertThat(period).hasSize(20).endsWith(period[0] + 19);
            periods.add(period[0]);
        }
        assertThat(subPeriods).containsOnly(5, 15, 25, 35, 45, 55, 65, 75, 85, 95, 105);
        assertThat(periods).containsOnly(0, 20, 40, 60, 80, 100);
    }

    @Test
    void stillAndSlowWindowsFallBack() {
        float[] still = wave(LENGTH, 8, 0.01);
        assertThat(periodicity(still, LENGTH).keyPoints(0.15, 0.2)).isEmpty();
        assertThat(maskedTimes(new SubPeriodMask(), still)).hasSize(5);
        assertThat(maskedTimes(new PeriodMask(), still)).hasSize(20);
        assertThat(periodicity(wave(LENGTH, LENGTH, 0.5), LENGTH).period()).isEqualTo(LENGTH / 2);
    }
}
