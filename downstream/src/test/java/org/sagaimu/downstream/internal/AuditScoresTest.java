package org.sagaimu.downstream.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.downstream.internal.metrics.AuditScores;

class AuditScoresTest {
    private static final List<String> CLASSES = List.of("rest", "walk", "run");

    @Test
    void theModelsSharesAreCorrectedByItsErrorsOnTheMoments() {
        // It says "rest" for 80% of the time. That is right in 3 of 4 moments, and the other is a walk.
        AuditScores scores = AuditScores.of(
                CLASSES.subList(0, 2),
                new int[] {0, 0, 0, 1, 1, 1},
                new int[] {0, 0, 0, 0, 1, 1},
                new double[] {0.8, 0.2},
                0);
        assertThat(scores.shares().get("rest").estimate()).isCloseTo(0.8 * 0.75, within(1e-12));
        assertThat(scores.shares().get("walk").estimate()).isCloseTo(0.8 * 0.25 + 0.2, within(1e-12));
        // The exact binomial interval of 5 in 6, from published tables.
        assertThat(scores.accuracy().low()).isCloseTo(0.3588, within(1e-4));
        assertThat(scores.accuracy().high()).isCloseTo(0.9958, within(1e-4));
    }

    /** The model says "rest" in place of the truth with the given chance, so its shares are biased. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.05, 0.3, 1})
    void theIntervalsHoldTheTruthHoweverWrongTheModelIs(double wrong) {
        double[] shares = {0.7, 0.27, 0.03};
        double[] predictedShares = {0.7 + 0.3 * wrong, 0.27 * (1 - wrong), 0.03 * (1 - wrong)};
        double[] truths = {shares[0], shares[1], shares[2], 1 - 0.3 * wrong};
        Random random = new Random(1);
        int[] held = new int[truths.length];
        for (int draw = 0; draw < 300; draw++) {
            int[] truth = random.doubles(60)
                    .mapToInt(u -> u < 0.7 ? 0 : u < 0.97 ? 1 : 2)
                    .toArray();
            int[] predicted = Arrays.stream(truth)
                    .map(label -> random.nextDouble() < wrong ? 0 : label)
                    .toArray();
            AuditScores scores = AuditScores.of(CLASSES, truth, predicted, predictedShares, 0);
            List<AuditScores.Estimate> all = Stream.concat(
                            scores.shares().values().stream(), Stream.of(scores.accuracy()))
                    .toList();
            Arrays.setAll(
                    held,
                    i -> held[i]
                            + (all.get(i).low() <= truths[i]
                                            && truths[i] <= all.get(i).high()
                                    ? 1
                                    : 0));
        }
        assertThat(Arrays.stream(held).min().orElseThrow()).isGreaterThanOrEqualTo(270);
    }
}
