package org.sagaimu.downstream.internal.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;

class TimelineLearnerTest {
    /** Four variances of a share of 0.6 are 0.032, so the first class moves by 0.3 - 0.032 / 0.3. */
    @Test
    void aShareThatIsFarFromTheAuditsMovesAndTheOthersKeepTheirProportions() {
        double rest = 0.1 + 0.032 / 0.3;
        assertThat(TimelineLearner.corrected(
                        new double[] {0.6, 0.2, 0.1, 0.1}, new double[] {0.9, 2 / 30.0, 1 / 30.0, 0}, 30))
                .containsExactly(new double[] {1 - rest, rest / 2, rest / 4, rest / 4}, within(1e-12));
    }

    @Test
    void anAuditOfARightModelHardlyMovesIt() {
        Random random = new Random(0);
        double[] shares = {0.7, 0.1, 0.1, 0.1};
        double moved = Stream.generate(() -> BoutDecoder.shares(
                        random.ints(30, 0, 10)
                                .map(draw -> Math.max(0, draw - 6))
                                .toArray(),
                        4))
                .limit(500)
                .mapToDouble(seen -> Math.abs(TimelineLearner.corrected(shares, seen, 30)[0] - 0.7))
                .average()
                .orElseThrow();
        assertThat(moved).isLessThan(0.005);
    }
}
