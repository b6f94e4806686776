package org.sagaimu.downstream.internal.ridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.sagaimu.pretrain.internal.feature.Smoothing;
import org.sagaimu.pretrain.internal.feature.Whitening;

class RidgeHeadTest {
    private static float[][] gaussian(int rows, int columns, long seed) {
        Random random = new Random(seed);
        float[][] values = new float[rows][columns];
        Arrays.stream(values)
                .forEach(row -> IntStream.range(0, columns).forEach(i -> row[i] = (float) (1 + random.nextGaussian())));
        return values;
    }

    /** At the optimum, the weighted residuals sum to zero, and times the features they give 0.3 times the weights. */
    @Property(tries = 20, seed = "1")
    void theGradientIsZeroInTheDualAndThePrimalForm(@ForAll long seed, @ForAll @IntRange(min = 3, max = 12) int count) {
        float[][] features = gaussian(count, 7, seed);
        List<RidgeHead.Sample> samples = IntStream.range(0, count)
                .mapToObj(i -> RidgeHead.Sample.of(features[i], i % 3, 3, 1 + i))
                .toList();
        RidgeHead head = RidgeHead.fit(samples, RidgeHead.PENALTY);
        double[] sums = new double[8];
        for (RidgeHead.Sample sample : samples) {
            double residual = sample.weight() * (sample.target()[1] - head.scores(sample.features())[1]);
            Arrays.setAll(sums, i -> sums[i] + residual * (i < 7 ? sample.features()[i] : 1));
        }
        IntStream.range(0, 8)
                .forEach(i -> assertThat(sums[i]).isCloseTo(i < 7 ? 0.3 * head.weight()[1][i] : 0, within(1e-3)));
    }

    @Property(tries = 10, seed = "1")
    void foldingTheWhiteningInKeepsTheScores(@ForAll long seed) {
        float[][] raw = gaussian(20, 5, seed);
        Whitening whitening =
                Whitening.fit(raw, new int[20], 1, List.of(new Whitening.Block(2, 0.2), new Whitening.Block(3, 0.8)));
        float[][] whitened = whitening.apply(raw);
        RidgeHead head =
                RidgeHead.fit(whitened, IntStream.range(0, 20).map(i -> i % 3).toArray(), 3, RidgeHead.PENALTY);
        assertThat(head.including(whitening).scores(raw[4])).containsExactly(head.scores(whitened[4]), within(1e-4f));
    }

    /** Runs of 10, 30 and 60 windows along three axes. Only the first two have a label. */
    @Test
    void pseudoLabelsReachAClassesWindowsAndLeaveUnknownMotionOut() {
        float[][] rows = gaussian(100, 3, 1);
        int[] runs =
                IntStream.range(0, 100).map(i -> i < 10 ? 0 : i < 40 ? 1 : 2).toArray();
        IntStream.range(0, 100).forEach(i -> rows[i][runs[i]] += 20);
        List<PseudoLabels.Label> found = PseudoLabels.of(
                Smoothing.overTime(rows, runs, 12, Smoothing.BANDWIDTH),
                new int[100],
                new int[] {0, 10},
                new int[] {0, 2},
                3,
                true);
        assertThat(found).hasSize(38).allSatisfy(one -> {
            assertThat(one.label()).isEqualTo(2 * runs[one.row()]);
            assertThat(one.probabilities()[1]).isZero();
        });
        assertThat(found.stream()
                        .filter(one -> one.label() == 0)
                        .mapToDouble(PseudoLabels.Label::weight)
                        .sum())
                .isCloseTo(0.5, within(1e-9));
    }
}
