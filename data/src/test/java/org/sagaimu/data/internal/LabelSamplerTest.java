package org.sagaimu.data.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class LabelSamplerTest {
    /** 140 windows of a, 50 of b, 10 of c and 20 without a label. */
    private static final LabelTrack TRACK = new LabelTrack(
            "activity",
            IntStream.range(0, 220)
                    .mapToObj(i -> i < 140 ? "a" : i < 190 ? "b" : i < 200 ? "c" : "")
                    .toList());

    private static final int[] ALL = IntStream.range(0, 220).toArray();

    private static List<Long> counts(int[] windows) {
        return IntStream.range(0, 3)
                .mapToObj(label -> Arrays.stream(windows)
                        .filter(window -> TRACK.label(window) == label)
                        .count())
                .toList();
    }

    @Test
    void everyClassGetsTheSameShareOrAllItHas() {
        assertThat(counts(LabelSampler.byRate(TRACK, ALL, 0.3, 1))).containsExactly(20L, 20L, 10L);
        assertThat(counts(LabelSampler.byRate(TRACK, ALL, 0.0001, 1))).containsExactly(1L, 1L, 1L);
        assertThat(counts(LabelSampler.byShots(TRACK, ALL, 12, 1))).containsExactly(12L, 12L, 10L);
        assertThat(LabelSampler.byRate(TRACK, ALL, 1, 1)).isEqualTo(Arrays.copyOf(ALL, 200));
    }

    @Property(tries = 100, seed = "1")
    void smallerRatesChooseSubsetsOfTheTrainingPart(
            @ForAll @DoubleRange(min = 0.01, max = 1) double rate, @ForAll long seed) {
        int[] train = IntStream.range(0, 110).map(i -> 2 * i).toArray();
        int[] larger = LabelSampler.byRate(TRACK, train, rate, seed);
        assertThat(larger).isSorted().contains(LabelSampler.byRate(TRACK, train, rate / 2, seed));
        assertThat(train).contains(larger);
    }

    @Test
    void nothingToLearnFromIsRefused() {
        assertThatThrownBy(() -> LabelSampler.byRate(TRACK, ALL, 0, 1)).hasMessageStartingWith("--label-rate");
        assertThatThrownBy(() -> LabelSampler.byShots(TRACK, new int[] {210}, 1, 1))
                .hasMessageContaining("no training window has a label");
    }
}
