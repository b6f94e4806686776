package org.sagaimu.experiments.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class PairedDifferenceTest {
    /** The differences are 0.1, 0.3 and -0.1: their deviation is 0.2, and t at two degrees of freedom is 4.303. */
    @Test
    void theIntervalIsTheOneWorkedOutByHand() {
        PairedDifference found = PairedDifference.of(new double[] {0.6, 0.9, 0.4}, new double[] {0.5, 0.6, 0.5});
        assertThat(new double[] {found.mean(), found.low(), found.high()})
                .containsExactly(new double[] {0.1, -0.39683, 0.59683}, within(1e-4));
        assertThat(found.ahead()).isEqualTo(2);
    }

    @Test
    void onePairHasNoInterval() {
        assertThat(PairedDifference.of(new double[] {0.6}, new double[] {0.5}).low())
                .isNaN();
    }

    @Test
    void theBestRanksFirstAndTiesShareTheirRanks() {
        assertThat(PairedDifference.meanRanks(new double[][] {{0.9, 0.5}, {0.8, 0.5}, {0.1, 0.7}}))
                .containsExactly(1.75, 2.25, 2);
    }
}
