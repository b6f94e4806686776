package org.sagaimu.downstream.internal.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class IntervalTest {
    private static Predictions predictions(int... right) {
        float[][] probabilities =
                Arrays.stream(right).mapToObj(hit -> new float[] {hit, 1 - hit}).toArray(float[][]::new);
        return new Predictions(List.of("a", "b"), new int[right.length], probabilities, false);
    }

    @Test
    void unitsThatAgreeGetWilsonsInterval() {
        // Wilson's interval for 10 of 10 starts at 10 / (10 + 1.96^2).
        Interval interval = Interval.of(predictions(1, 1, 1, 1), Metrics::accuracy, new int[] {0, 0, 1, 1}, 10);
        assertThat(interval.low()).isCloseTo(0.7225, within(1e-4));
        assertThat(interval.high()).isCloseTo(1, within(1e-9));
    }

    @Test
    void forAMeanTheJackknifeIsStudentsInterval() {
        // Five units score 0.5, 0.5, 0.5, 0.75 and 0.25: a deviation of 0.1768, and t is 2.776.
        Interval interval = Interval.of(
                predictions(1, 1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1, 1, 1, 0, 1, 0, 0, 0),
                Metrics::accuracy,
                IntStream.range(0, 20).map(i -> i / 4).toArray(),
                10_000);
        assertThat(interval.high()).isCloseTo(0.5 + 2.776 * 0.1768 / Math.sqrt(5), within(1e-3));
    }
}
