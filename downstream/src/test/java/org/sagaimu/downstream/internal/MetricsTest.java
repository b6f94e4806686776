package org.sagaimu.downstream.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sagaimu.downstream.internal.metrics.Metrics;
import org.sagaimu.downstream.internal.metrics.Predictions;
import org.sagaimu.downstream.internal.metrics.Ranking;
import org.sagaimu.downstream.internal.neural.Classification;

class MetricsTest {
    private static float[][] certain(int... predictions) {
        float[][] probabilities = new float[predictions.length][4];
        for (int i = 0; i < predictions.length; i++) {
            probabilities[i][predictions[i]] = 1;
        }
        return probabilities;
    }

    @Test
    void matchesACaseWorkedOnPaper() {
        // c is predicted but never occurs, and d is neither, so neither can be scored.
        Metrics metrics =
                Metrics.of(List.of("a", "b", "c", "d"), new int[] {0, 0, 0, 0, 1, 1}, certain(0, 0, 0, 1, 1, 2), false);
        assertThat(metrics.accuracy()).isCloseTo(4 / 6.0, within(1e-12));
        assertThat(metrics.macroF1()).isCloseTo((6 / 7.0 + 0.5) / 2, within(1e-12));
        assertThat(metrics.balancedAccuracy()).isCloseTo((0.75 + 0.5) / 2, within(1e-12));
        assertThat(metrics.classes().get(0)).isEqualTo(new Metrics.ClassScore("a", 4, 1, 0.75, 6 / 7.0));
        assertThat(metrics.confusion()[0]).containsExactly(3, 1, 0, 0);
        assertThat(metrics.equalErrorRate()).isNull();
    }

    private static double equalErrorRate(float... ofTheTrueUser) {
        float[][] probabilities = new float[ofTheTrueUser.length][];
        Arrays.setAll(probabilities, i -> new float[] {ofTheTrueUser[i], 1 - ofTheTrueUser[i]});
        return Metrics.of(List.of("me", "other"), new int[ofTheTrueUser.length], probabilities, true)
                .equalErrorRate();
    }

    @Test
    void theEqualErrorRateIsWhereTheTwoErrorsMeet() {
        assertThat(equalErrorRate(0.9f, 0.8f, 0.7f)).isZero();
        assertThat(equalErrorRate(0.9f, 0.8f, 0.7f, 0.4f)).isCloseTo(0.25, within(1e-12));
        assertThat(equalErrorRate(0.5f, 0.5f)).isCloseTo(0.5, within(1e-12));
        assertThat(equalErrorRate(0.1f, 0.2f)).isEqualTo(1);
    }

    @Test
    void stepsAreAveragedAsProbabilities() {
        float log3 = (float) Math.log(3);
        assertThat(Softmax.meanOverSteps(new float[] {log3, 900, 0, 0}, 2))
                .containsExactly(new float[] {0.875f, 0.125f}, within(1e-6f));
    }

    @Test
    void theRankingScoresAreThoseOfTheTrueClassesRanks() {
        // Each class's windows are alike, so every bootstrap gives the same: ranks 1, 2, 4 and 1.
        float[][] byClass = {{4, 3, 2, 1}, {4, 3, 2, 1}, {4, 3, 1, 2}, {1, 2, 3, 4}};
        int[] labels = IntStream.range(0, 20).map(i -> i % 4).toArray();
        Predictions predictions = new Predictions(
                List.of("a", "b", "c", "d"),
                labels,
                Arrays.stream(labels).mapToObj(label -> byClass[label]).toArray(float[][]::new),
                false);
        assertThat(Ranking.bootstrap(predictions, 0).stream()
                        .mapToDouble(Ranking.Score::mean)
                        .toArray())
                .containsExactly(new double[] {0.5, 0.375, 0.6875, 0.5, 0.75}, within(1e-9));
    }

    @Test
    void balancedTargetsWeighEachClassAlike() {
        assertThat(Classification.targets(new int[] {0, 0, 0, 1}, 3, 0, true)).isDeepEqualTo(new float[][] {
            {2 / 3f, 0, 0}, {2 / 3f, 0, 0}, {2 / 3f, 0, 0}, {0, 2, 0}
        });
    }
}
