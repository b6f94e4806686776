package org.sagaimu.downstream.internal.ridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;
import org.sagaimu.pretrain.internal.feature.Smoothing;

class SelfTrainingSharesTest {
    private static final int FEATURES = 12;

    /** A noisy vector for each window, along the axis of its kind of motion. */
    private static float[][] vectors(int[] kinds, double noise) {
        Random random = new Random(1);
        return Arrays.stream(kinds)
                .mapToObj(kind -> Vectors.floats(IntStream.range(0, FEATURES)
                        .mapToDouble(i -> (i == kind ? 1 : 0) + noise * random.nextGaussian())
                        .toArray()))
                .toArray(float[][]::new);
    }

    private static int[] classes(List<PseudoLabels.Label> labels) {
        return labels.stream().mapToInt(PseudoLabels.Label::label).toArray();
    }

    /** The labels are three windows of each of the first two bouts of each class. */
    private static int[] decoded(int[] kinds, int classes, int background, double noise) {
        float[][] rows = vectors(kinds, noise);
        List<DecodedPseudoLabels.Known> known = IntStream.range(0, classes)
                .boxed()
                .flatMap(label -> IntStream.range(0, kinds.length)
                        .filter(row -> kinds[row] == label && row % 10 < 3)
                        .limit(6)
                        .mapToObj(row -> new DecodedPseudoLabels.Known(rows[row], label, 0, row / 10)))
                .toList();
        double[] durations = DoubleStream.generate(() -> 10).limit(classes).toArray();
        return classes(new DecodedPseudoLabels(
                        rows,
                        new int[kinds.length],
                        new int[kinds.length],
                        known,
                        BoutDecoder.of(durations, background),
                        1)
                .labels(new LinearHead()));
    }

    /** Bouts of ten windows, of which one in forty is of class 1, and one of class 2. */
    private static int[] skewed() {
        return IntStream.range(0, 2000)
                .map(row -> row / 10 % 40 == 5 ? 1 : row / 10 % 40 == 25 ? 2 : 0)
                .toArray();
    }

    @Test
    void decodedPseudoLabelsKeepADominantClassesShare() {
        assertThat(BoutDecoder.shares(decoded(skewed(), 3, -1, 0.3), 3))
                .containsExactly(new double[] {0.95, 0.025, 0.025}, within(0.01));
    }

    @Test
    void motionThatIsLikeNoLabelFallsToTheBackground() {
        int[] kinds = IntStream.range(0, 600)
                .map(row -> row / 10 % 2 == 0 ? 0 : 1 + row / 20 % 3)
                .toArray();
        int[] expected = Arrays.stream(kinds).map(kind -> kind == 3 ? 0 : kind).toArray();
        assertThat(decoded(kinds, 3, 0, 0.1)).isEqualTo(expected);
    }

    @Test
    void wholeRecordingsGetEqualSharesOnlyOnRequest() {
        int[] kinds = skewed();
        int[] runs = IntStream.range(0, kinds.length).map(row -> row / 10).toArray();
        float[][] rows = Smoothing.overTime(vectors(kinds, 0.1), runs, 12, Smoothing.BANDWIDTH);
        int[] known = {0, 10, 20, 30, 50, 250, 450, 650};
        int[] labels = Arrays.stream(known).map(row -> kinds[row]).toArray();
        Function<Boolean, Double> dominantWeight =
                equal -> PseudoLabels.of(rows, new int[rows.length], known, labels, 3, equal).stream()
                        .filter(label -> label.label() == 0)
                        .mapToDouble(PseudoLabels.Label::weight)
                        .sum();
        assertThat(dominantWeight.apply(false)).isGreaterThan(0.8);
        assertThat(dominantWeight.apply(true)).isCloseTo(1 / 3.0, within(1e-9));
    }

    /** With one anchor, the regression is the kernel over one plus the penalty. */
    @Test
    void theKernelFallsByAFactorOfEOverItsBandwidth() {
        float[][] found = new GaussianKernel(0.5)
                .regress(new float[][] {{1, 0}}, new float[][] {{3}}, 0.5, new float[][] {{1, 0}, {0.5f, 0.8660254f}});
        assertThat(new float[] {found[0][0], found[1][0]})
                .containsExactly(new float[] {2, (float) (2 / Math.E)}, within(1e-6f));
    }
}
