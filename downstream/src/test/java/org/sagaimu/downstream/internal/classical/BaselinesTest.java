package org.sagaimu.downstream.internal.classical;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.downstream.internal.Fixtures;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.ridge.RidgeHead;

class BaselinesTest {
    private static final int LENGTH = 8;

    private static Labelled labelled(int count, IntFunction<float[]> window, IntUnaryOperator label, int classes) {
        Dataset data = Fixtures.dataset(count, 1, window);
        return new Labelled(
                data, data.numbers(), IntStream.range(0, count).map(label).toArray(), classes);
    }

    private static float[] values(int size, IntToDoubleFunction value) {
        float[] values = new float[size];
        IntStream.range(0, size).forEach(i -> values[i] = (float) value.applyAsDouble(i));
        return values;
    }

    private static float[] wave(int n) {
        return values(3 * LENGTH, i -> Math.sin(1.7 * n + 0.9 * i * (1 + n % 3)) + (n % 3 == i / LENGTH ? 0.6 : 0));
    }

    /** The expected values are from scikit-learn's SVC with C = 10 and gamma = 1/24, one class against the rest. */
    @Test
    void theSvmHasLibsvmsMargins() {
        double[][] logProbabilities = {
            {-0.00544, -5.90738, -5.91055}, {-5.89834, -0.00550, -5.90025}, {-5.90710, -5.90292, -0.00547}
        };
        Labelled training = labelled(30, BaselinesTest::wave, n -> n % 3, 3);
        float[][] found = Svm.fit(training, training.windows(), 0)
                .probabilities(List.of(wave(30), wave(31), wave(32)), LENGTH, null);
        for (int i = 0; i < 9; i++) {
            assertThat(Math.log(found[i / 3][i % 3])).isCloseTo(logProbabilities[i / 3][i % 3], within(0.15));
        }
    }

    /** With many more windows than features and no noise, ridge regression is least squares. */
    @ParameterizedTest
    @ValueSource(ints = {200, 3000})
    void ridgeHasTheDirectionOfLeastSquares(int windows) {
        Random random = new Random(1);
        float[][] features = Stream.generate(() -> values(3, i -> (1 + 4 * i) * random.nextGaussian() + i))
                .limit(windows)
                .toArray(float[][]::new);
        int[] labels = Arrays.stream(features)
                .mapToInt(x -> 2 * x[0] - x[1] + 0.3 * x[2] > 0 ? 1 : 0)
                .toArray();
        OLSMultipleLinearRegression leastSquares = new OLSMultipleLinearRegression();
        leastSquares.newSampleData(
                Arrays.stream(labels).asDoubleStream().toArray(),
                Arrays.stream(features).map(Vectors::doubles).toArray(double[][]::new));
        double[] expected = leastSquares.estimateRegressionParameters();
        RidgeHead ridge = RidgeCv.fit(features, labels, 2);
        double scale = ridge.weight()[1][0] / expected[1];
        assertThat(scale).isPositive();
        assertThat(new double[] {ridge.bias()[1] / scale, ridge.weight()[1][1] / scale, ridge.weight()[1][2] / scale})
                .containsExactly(new double[] {expected[0], expected[2], expected[3]}, within(0.01));
    }

    /** No single split and no linear rule separates these classes. */
    @Test
    void bothForestsLearnAnExclusiveOrAndATableVotesAsWritten() {
        IntFunction<float[]> window = n -> {
            Random noise = new Random(7919L * n);
            return values(3 * LENGTH, i -> (i < 2 * LENGTH ? n >> i / LENGTH & 1 : 0) + 0.05 * noise.nextGaussian());
        };
        IntUnaryOperator label = n -> (n ^ n >> 1) & 1;
        Forest forest = Forest.fit(labelled(80, window, label, 2), Forest.KIND, 0);
        float[][] found =
                forest.probabilities(IntStream.range(80, 120).mapToObj(window).toList(), LENGTH, null);
        assertThat(Arrays.stream(found).mapToInt(Vectors::argmax).toArray())
                .isEqualTo(IntStream.range(80, 120).map(label).toArray());
        Forest extra = Forest.fitExtraTrees(labelled(80, window, label, 2), 0);
        assertThat(Arrays.stream(extra.probabilities(
                                IntStream.range(80, 120).mapToObj(window).toList(), LENGTH, null))
                        .mapToInt(Vectors::argmax)
                        .toArray())
                .isEqualTo(IntStream.range(80, 120).map(label).toArray());
        // A stump on the mean of x, which is the first feature, and a tree that always says class 1.
        Forest written = new Forest(new float[] {0, 0.5f, 2, -1, 0, 3, -1, 1, 3, -1, 1, 4}, 2, Forest.KIND);
        assertThat(written.probabilities(List.of(window.apply(0), window.apply(1)), LENGTH, null))
                .isDeepEqualTo(new float[][] {{0.5f, 0.5f}, {0, 1}});
    }

    /** The response to an impulse is the kernel reversed, spread out by its dilation. */
    @Test
    void aMiniRocketKernelHasThePapersWeightsAndCountsPositiveValues() {
        RocketKernel kernel = new RocketKernel(0b000010011, 2, 0b10, true, new float[] {-2, -0.5f, 1});
        float[] window = values(2 * 20, i -> i == 5 || i == 28 ? 1 : 0);
        assertThat(kernel.convolve(window, 20))
                .containsExactly(-1, 0, -1, 0, -1, 0, -1, 0, 2, 0, -1, 0, -1, 0, 2, 0, 2, 0, 0, 0);
        FloatBuffer features = FloatBuffer.allocate(3);
        kernel.addFeatures(window, 20, features);
        assertThat(features.array()).containsExactly(1, 14 / 20f, 3 / 20f);
    }

    @Test
    void miniRocketTellsFrequenciesApartAtAnyPhase() {
        IntFunction<float[]> window = n -> values(3 * 32, i -> Math.sin((0.5 + 0.4 * (n % 3)) * i + 2.3 * n));
        Labelled training = labelled(12, window, n -> n % 3, 3);
        float[][] found = MiniRocket.fit(training, training.windows(), 0, Progress.silent())
                .probabilities(IntStream.range(12, 30).mapToObj(window).toList(), 32, null);
        assertThat(Arrays.stream(found).mapToInt(Vectors::argmax).toArray())
                .isEqualTo(IntStream.range(12, 30).map(n -> n % 3).toArray());
    }
}
