package org.sagaimu.downstream.internal.verification;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ClaimsTest {
    /** True claims score 0.9, 0.5, 0.8 and 0.7. False ones score 0.6, 0.1, 0.2 and 0.3. */
    private final Claims claims =
            new Claims(new int[] {0, 0, 1, 1}, new double[][] {{0.9, 0.5, 0.6, 0.1}, {0.2, 0.3, 0.8, 0.7}});

    @Test
    void theErrorsAreThoseCountedByHand() {
        assertThat(claims.equalErrorRate()).isEqualTo(0.25);
        assertThat(claims.at(claims.threshold(0.01))).isEqualTo(new Claims.Errors(0.6, 0, 0.25));
        assertThat(claims.at(claims.threshold(0.25))).isEqualTo(new Claims.Errors(0.3, 0.25, 0));
    }

    @Test
    void twoPeopleGiveNoInterval() {
        assertThat(claims.interval().high() - claims.interval().low()).isEqualTo(1);
    }
}
