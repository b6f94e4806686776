package org.sagaimu.downstream.internal.classical;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.Seeds;
import org.sagaimu.core.internal.linalg.Matrices;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.data.internal.ChannelMoments;
import org.sagaimu.downstream.internal.Classifier;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.Softmax;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.store.Safetensors;
import smile.base.svm.KernelMachine;
import smile.base.svm.LASVM;
import smile.math.kernel.MercerKernel;

/**
 * CHARM's baseline: support vector machines, each class against the rest, on the standardised samples. The kernel is
 * {@code exp(-distance^2 / values)}, as with scikit-learn's scaled gamma.
 *
 * @param vectors the support vectors, {@code [vector][value]}
 * @param weights {@code [class][vector]}
 */
public record Svm(ChannelMoments moments, float[][] vectors, float[][] weights, float[] intercepts)
        implements Classifier {
    public static final String KIND = "svm";
    private static final double PENALTY = 10;
    private static final int ROWS_PER_BLOCK = 512;
    /** Turns margins into probabilities that rank as they do. */
    private static final float SHARPNESS = 3;

    public static Svm fit(Labelled labelled, int[] unlabelled, long seed) {
        ChannelMoments moments = ChannelMoments.of(labelled.data(), unlabelled);
        float[][] rows = WindowFeatures.of(labelled.samples(), moments::standardised);
        Table kernel = Table.of(rows);
        Integer[] numbers = IntStream.range(0, rows.length).boxed().toArray(Integer[]::new);
        float[][] weights = new float[rows.length][labelled.classes()];
        float[] intercepts = new float[labelled.classes()];
        Arrays.fill(intercepts, -100);
        for (int label : Arrays.stream(labelled.labels()).distinct().sorted().toArray()) {
            SmileRandom.seed(Seeds.derive(Seeds.derive(seed, KIND), label));
            KernelMachine<Integer> machine = new LASVM<>(kernel, PENALTY, 1e-3)
                    .fit(
                            numbers,
                            Arrays.stream(labelled.labels())
                                    .map(own -> own == label ? 1 : -1)
                                    .toArray());
            for (int i = 0; i < machine.instances().length; i++) {
                weights[machine.instances()[i]][label] += (float) machine.weights()[i];
            }
            intercepts[label] = (float) machine.intercept();
        }
        int[] support = IntStream.range(0, rows.length)
                .filter(row -> Vectors.dot(weights[row], weights[row]) > 0)
                .toArray();
        return new Svm(
                moments,
                Matrices.select(rows, support),
                Matrices.transposed(Matrices.select(weights, support)),
                intercepts);
    }

    /** The kernel between the labelled windows, by their numbers. It is computed once for all classes, and only its lower half is kept. */
    private record Table(float[][] lower) implements MercerKernel<Integer> {
        static Table of(float[][] rows) {
            float[][] lower = new float[rows.length][];
            for (int first = 0; first < rows.length; first += ROWS_PER_BLOCK) {
                int end = Math.min(rows.length, first + ROWS_PER_BLOCK);
                float[][] block = kernel(Arrays.copyOfRange(rows, first, end), Arrays.copyOf(rows, end));
                System.arraycopy(block, 0, lower, first, block.length);
            }
            return new Table(lower);
        }

        @Override
        public double k(Integer a, Integer b) {
            return lower[Math.max(a, b)][Math.min(a, b)];
        }

        @Override
        public double[] kg(Integer a, Integer b) {
            return new double[] {k(a, b)};
        }

        @Override
        public MercerKernel<Integer> of(double[] hyperparameters) {
            return this;
        }

        @Override
        public double[] hyperparameters() {
            return new double[0];
        }

        @Override
        public double[] lo() {
            return hyperparameters();
        }

        @Override
        public double[] hi() {
            return hyperparameters();
        }
    }

    private static float[][] kernel(float[][] rows, float[][] columns) {
        double[] lengths = Arrays.stream(columns)
                .mapToDouble(column -> Vectors.dot(column, column))
                .toArray();
        double[][] kernel = Matrices.dots(rows, columns);
        IntStream.range(0, rows.length).parallel().forEach(i -> {
            double length = Vectors.dot(rows[i], rows[i]);
            Arrays.setAll(kernel[i], j -> Math.exp((2 * kernel[i][j] - length - lengths[j]) / rows[i].length));
        });
        return Matrices.floats(kernel);
    }

    public static Svm load(Safetensors content) {
        int classes = content.tensor("intercepts").values().length;
        return new Svm(
                new ChannelMoments(
                        content.tensor("means").values(),
                        content.tensor("scales").values()),
                content.tensor("vectors").rows(content.tensor("weights").values().length / classes),
                content.tensor("weights").rows(classes),
                content.tensor("intercepts").values());
    }

    @Override
    public float[][] probabilities(List<float[]> windows, int length, Engine engine) {
        float[][] margins = Matrices.inBlocks(
                WindowFeatures.of(windows, moments::standardised),
                block -> Matrices.dots(kernel(block, vectors), weights));
        Arrays.stream(margins).forEach(row -> Vectors.addScaled(1, intercepts, row));
        return Arrays.stream(margins)
                .map(row -> Softmax.of(Vectors.scaled(SHARPNESS, row)))
                .toArray(float[][]::new);
    }

    @Override
    public String kind() {
        return KIND;
    }

    @Override
    public Safetensors store() {
        return new Safetensors(
                Map.of(),
                Map.of(
                        "means",
                        Tensor.vector(moments.means()),
                        "scales",
                        Tensor.vector(moments.scales()),
                        "vectors",
                        Tensor.matrix(vectors),
                        "weights",
                        Tensor.matrix(weights),
                        "intercepts",
                        Tensor.vector(intercepts)));
    }
}
