package org.sagaimu.masking.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class MaskerTest {
    private static final MaskSettings PAPER = new MaskSettings(0, 0.15, 0.2);
    private static final int CHANNELS = 6;
    private static final int LENGTH = 120;

    private final Masker masker = new Masker(CHANNELS, LENGTH, 20, PAPER);
    private final Random random = new Random(1);
    private final boolean[] mask = new boolean[CHANNELS * LENGTH];

    /** A window whose energy is {@code 1 + amplitude * sin}. */
    private static float[] wave(int length, double period, double amplitude) {
        float[] window = new float[CHANNELS * length];
        for (int time = 0; time < length; time++) {
            window[2 * length + time] = (float) Math.sqrt(1 + amplitude * Math.sin(2 * Math.PI * time / period));
        }
        return window;
    }

    private int[] maskedTimes(MaskLevel level, float[] window) {
        masker.draw(level, window, random, mask);
        return IntStream.range(0, LENGTH).filter(time -> mask[time]).toArray();
    }

    @Property(tries = 2000, seed = "1")
    void masksAreNeverEmptyOrFull(
            @ForAll MaskLevel level,
            @ForAll @IntRange(min = 2, max = 130) int length,
            @ForAll @DoubleRange(min = 0, max = 0.99) double coverage,
            @ForAll @DoubleRange(min = 2, max = 300) double period,
            @ForAll @DoubleRange(min = 0, max = 0.9) double amplitude,
            @ForAll long seed) {
        boolean[] drawn = new boolean[CHANNELS * length];
        Arrays.fill(drawn, true);
        int count = new Masker(CHANNELS, length, 20, new MaskSettings(coverage, 0.15, 0.2))
                .draw(level, wave(length, period, amplitude), new Random(seed), drawn);
        assertThat(count).isBetween(1, drawn.length - 1);
        assertThat(IntStream.range(0, drawn.length).filter(i -> drawn[i]).count())
                .isEqualTo(count);
        IntUnaryOperator sameUnit = level == MaskLevel.SENSOR ? i -> i - i % length : i -> i % length;
        assertThat(IntStream.range(0, drawn.length).filter(i -> drawn[i] != drawn[sameUnit.applyAsInt(i)]))
                .isEmpty();
    }

    @Property(tries = 200, seed = "2")
    void coverageIsReached(
            @ForAll MaskLevel level, @ForAll @DoubleRange(min = 0, max = 0.8) double coverage, @ForAll long seed) {
        int count = new Masker(CHANNELS, LENGTH, 20, new MaskSettings(coverage, 0.15, 0.2))
                .draw(level, wave(LENGTH, 20, 0.5), new Random(seed), mask);
        assertThat((double) count / mask.length).isBetween(coverage - 1e-9, coverage + 0.23);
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
        assertThat(new Masker(3, length, 20, PAPER).period(window))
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
        assertThat(new Masker(4, 2, 20, PAPER).energy(new float[] {1, 0, 2, 3, -2, 4, 9, 9}))
                .containsExactly(9, 25);
    }

    @Test
    void keyPointsSkipRipplesAndCloseNeighbours() {
        // 2 is a peak; 4 is a valley too close to it; 7 is a ripple below the peak at 9; 13 is a valley.
        float[] x = {3, 4, 9, 3, 1, 2, 3, 5, 4, 8, 6, 5, 4, 2, 3, 4};
        assertThat(new Masker(3, x.length, 20, PAPER).keyPoints(Arrays.copyOf(x, 3 * x.length)))
                .containsExactly(2, 9, 13);
    }

    @Test
    void eachLevelTakesOneUnitAndReachesThemAll() {
        float[] window = wave(LENGTH, 20, 0.5);
        Set<Integer> subPeriods = new HashSet<>();
        Set<Integer> periods = new HashSet<>();
        for (int draw = 0; draw < 200; draw++) {
            assertThat(masker.draw(MaskLevel.SENSOR, window, random, mask)).isEqualTo(LENGTH);
            assertThat(maskedTimes(MaskLevel.POINT, window).length).isBetween(18, 27);
            int[] subPeriod = maskedTimes(MaskLevel.SUB_PERIOD, window);
            assertThat(subPeriod).hasSize(10).endsWith(subPeriod[0] + 9);
            subPeriods.add(subPeriod[0]);
            int[] period = maskedTimes(MaskLevel.PERIOD, window);
            assertThat(period).hasSize(20).endsWith(period[0] + 19);
            periods.add(period[0]);
        }
        assertThat(subPeriods).containsOnly(5, 15, 25, 35, 45, 55, 65, 75, 85, 95, 105);
        assertThat(periods).containsOnly(0, 20, 40, 60, 80, 100);
    }

    @Test
    void stillAndSlowWindowsFallBack() {
        float[] still = wave(LENGTH, 8, 0.01);
        assertThat(masker.keyPoints(still)).isEmpty();
        assertThat(maskedTimes(MaskLevel.SUB_PERIOD, still)).hasSize(5);
        assertThat(maskedTimes(MaskLevel.PERIOD, still)).hasSize(20);
        assertThat(masker.period(wave(LENGTH, LENGTH, 0.5))).isEqualTo(LENGTH / 2);
    }
}
