package org.sagaimu.downstream.internal.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;

class TimelineLearnerTest {
    /** The pooled share is 0.75, so the variance is 2 * 0.1875 / 30, and the squared distance is 2 * 0.09. */
    @Test
    void anAuditThatIsFarFromTheModelIsMostlyBelieved() {
        assertThat(TimelineLearner.trust(new double[] {0.6, 0.4}, new double[] {0.9, 0.1}, 30))
                .isCloseTo(1 - 0.025 / 0.18, within(1e-12));
    }

    @Test
    void anAuditOfARightModelSeldomMovesIt() {
        Random random = new Random(0);
        double[] shares = {0.7, 0.1, 0.1, 0.1};
        double trust = DoubleStream.generate(() -> TimelineLearner.trust(
                        shares,
                        BoutDecoder.shares(
                                random.ints(30, 0, 10)
                                        .map(draw -> Math.max(0, draw - 6))
                                        .toArray(),
                                4),
                        30))
                .limit(500)
                .average()
                .orElseThrow();
        assertThat(trust).isLessThan(0.06);
    }
}
