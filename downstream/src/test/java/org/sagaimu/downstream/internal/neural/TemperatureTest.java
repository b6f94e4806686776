package org.sagaimu.downstream.internal.neural;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.sagaimu.downstream.internal.Softmax;
import org.sagaimu.downstream.internal.metrics.Predictions;
import org.sagaimu.downstream.internal.metrics.Reliability;

class TemperatureTest {
    /** Labels are drawn from the softmax of the logits, and the predictions are three times too sure. */
    @Test
    void itFindsTheFactorByWhichPredictionsAreOverconfident() {
        Random random = new Random(1);
        int[] labels = new int[4000];
        float[][] probabilities = new float[labels.length][];
        for (int i = 0; i < labels.length; i++) {
            float logit = (float) (1.5 * random.nextGaussian());
            labels[i] = random.nextDouble() < 1 / (1 + Math.exp(-logit)) ? 0 : 1;
            probabilities[i] = Softmax.meanOverSteps(new float[] {3 * logit, 0}, 2);
        }
        Predictions predictions = new Predictions(List.of("a", "b"), labels, probabilities, false);
        Temperature temperature = Temperature.fit(predictions);
        assertThat(temperature.value()).isCloseTo(3, within(0.2));
        assertThat(Reliability.of(predictions).error()).isGreaterThan(0.12);
        assertThat(Reliability.of(temperature.apply(predictions)).error()).isLessThan(0.03);
    }

    @Test
    void theCalibrationErrorIsTheWeightedGapOfEachBin() {
        float[][] probabilities = {{0.95f, 0.05f}, {0.95f, 0.05f}, {0.95f, 0.05f}, {0.35f, 0.65f}};
        Predictions predictions = new Predictions(List.of("a", "b"), new int[] {0, 0, 1, 1}, probabilities, false);
        assertThat(Reliability.of(predictions).error()).isCloseTo((3 * (0.95 - 2 / 3.0) + 0.35) / 4, within(1e-6));
    }
}
