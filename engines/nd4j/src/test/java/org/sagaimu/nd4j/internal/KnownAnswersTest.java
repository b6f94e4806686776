package org.sagaimu.nd4j.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.bytedeco.openblas.global.openblas_nolapack;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KnownAnswersTest {
    @BeforeAll
    static void start() {
        Backend.start(1);
    }

    @Test
    void thisMachinePassesWithAMendedOpenBlas() {
        assertThat(openblas_nolapack.OPENBLAS_VERSION).contains("0.3.28");
        assertThatCode(() -> KnownAnswers.check(KnownAnswers::multiply, KnownAnswers::factor))
                .doesNotThrowAnyException();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, Double.NaN})
    void oneWrongEntryIsRefused(double error) {
        assertThatThrownBy(() ->
                        KnownAnswers.check((a, x) -> spoil(KnownAnswers.multiply(a, x), error), KnownAnswers::factor))
                .isInstanceOf(BackendUnavailableException.class)
                .hasMessageContainingAll("matrix product", "--engine cpu");
        assertThatThrownBy(() -> KnownAnswers.check(KnownAnswers::multiply, a -> spoil(KnownAnswers.factor(a), error)))
                .isInstanceOf(BackendUnavailableException.class)
                .hasMessageContainingAll("linear solve", "--engine cpu");
    }

    private static double[][] spoil(double[][] matrix, double error) {
        matrix[16][40] += error;
        return matrix;
    }
}
