package org.sagaimu.data.internal.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResamplerTest {
    private static float[][] sampled(DoubleUnaryOperator signal, double rateHz, int samples) {
        float[] values = new float[samples];
        for (int i = 0; i < samples; i++) {
            values[i] = (float) signal.applyAsDouble(i / rateHz);
        }
        return new float[][] {values};
    }

    @Test
    void aWeightedSumTakesAnyNumberOfWeights() {
        float[] signal = {1, 10, 100, 1000};
        assertThat(Resampler.weightedSum(signal, 1, new double[] {2})).isEqualTo(20);
        assertThat(Resampler.weightedSum(signal, 1, new double[] {1, 2, 3})).isEqualTo(3210);
        assertThat(Resampler.weightedSum(signal, 0, new double[] {1, 2, 3, 4})).isEqualTo(4321);
    }

    private static DoubleUnaryOperator tone(double hz) {
        return time -> Math.sin(2 * Math.PI * hz * time);
    }

    @ParameterizedTest
    @ValueSource(doubles = {12.5, 25, 33.3333, 50, 401.1})
    void aSlowToneKeepsItsAmplitudeAndPhase(double rateHz) {
        float[] result = Resampler.resample(sampled(tone(3), rateHz, (int) (10 * rateHz)), rateHz / 20, 0, 200)[0];

        assertThat(Arrays.copyOf(result, 180)).containsExactly(sampled(tone(3), 20, 180)[0], within(0.004f));
    }

    @ParameterizedTest
    @ValueSource(doubles = {12, 17, 24})
    void aToneAboveNyquistDoesNotAlias(double hz) {
        float[] result = Resampler.resample(sampled(tone(hz), 50, 500), 2.5, 0, 200)[0];
        assertThat(Arrays.copyOf(result, 190)).containsExactly(new float[190], within(0.004f));
    }

    @Test
    void gravityDoesNotDroopAtTheEnds() {
        DoubleUnaryOperator ramp = time -> 1 + 0.1 * time;
        assertThat(Resampler.resample(sampled(ramp, 50, 300), 2.5, 0, 120)[0])
                .containsExactly(sampled(ramp, 20, 120)[0], within(1e-4f));
    }

    @Test
    void unevenTimesAreInterpolated() {
        assertThat(EvenGrid.interpolate(new double[] {0, 0.5, 2.5, 3}, new float[][] {{0, 1, 9, 0}}, 4)[0])
                .containsExactly(0, 3, 7, 0);
    }
}
