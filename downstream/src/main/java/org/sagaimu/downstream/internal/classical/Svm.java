package org.sagaimu.downstream.internal.classical;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.Seeds;
import org.sagaimu.data.internal.ChannelMoments;
import org.sagaimu.downstream.internal.Classifier;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.Softmax;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.store.Safetensors;
import smile.base.svm.KernelMachine;
import smile.base.svm.LASVM;
import smile.math.kernel.GaussianKernel;

/**
 * CHARM's baseline: support vector machines, each class against the rest, on the standardised samples. The kernel is
 * {@code exp(-distance^2 / values)}, as with scikit-learn's scaled gamma.
 *
 * @param vectors {@code [vector][value]}
 * @param weights {@code [class][vector]}
 */
public record Svm(ChannelMoments moments, float[] vectors, float[] weights, float[] intercepts) implements Classifier {
    public static final String KIND = "svm";
    private static final double PENALTY = 10;
    /** Turns margins into probabilities that rank as they do. */
    private static final float SHARPNESS = 3;

    public static Svm fit(Labelled labelled, int[] unlabelled, long seed) {
        ChannelMoments moments = ChannelMoments.of(labelled.data(), unlabelled);
        double[][] rows = labelled.samples().stream()
                .map(moments::standardised)
                .map(WindowFeatures::doubles)
                .toArray(double[][]::new);
        GaussianKernel kernel = new GaussianKernel(Math.sqrt(rows[0].length / 2.0));
        IdentityHashMap<double[], float[]> weightsByClass = new IdentityHashMap<>();
        float[] intercepts = new float[labelled.classes()];
        Arrays.fill(intercepts, -100);
        for (int label : Arrays.stream(labelled.labels()).distinct().sorted().toArray()) {
            SmileRandom.seed(Seeds.derive(Seeds.derive(seed, KIND), label));
            KernelMachine<double[]> machine = new LASVM<>(kernel, PENALTY, 1e-3)
                    .fit(
                            rows,
                            Arrays.stream(labelled.labels())
                                    .map(own -> own == label ? 1 : -1)
                                    .toArray());
            for (int i = 0; i < machine.instances().length; i++) {
                weightsByClass.computeIfAbsent(machine.instances()[i], absent -> new float[intercepts.length])[label] +=
                        (float) machine.weights()[i];
            }
            intercepts[label] = (float) machine.intercept();
        }
        List<double[]> support =
                Arrays.stream(rows).filter(weightsByClass::containsKey).toList();
        FloatBuffer vectors = FloatBuffer.allocate(support.size() * rows[0].length);
        support.forEach(row -> Arrays.stream(row).forEach(value -> vectors.put((float) value)));
        FloatBuffer weights = FloatBuffer.allocate(intercepts.length * support.size());
        IntStream.range(0, intercepts.length)
                .forEach(label ->
                        support.forEach(row -> weights.put(Objects.requireNonNull(weightsByClass.get(row))[label])));
        return new Svm(moments, vectors.array(), weights.array(), intercepts);
    }

    public static Svm load(Safetensors content) {
        return new Svm(
                new ChannelMoments(
                        content.tensor("means").values(),
                        content.tensor("scales").values()),
                content.tensor("vectors").values(),
                content.tensor("weights").values(),
                content.tensor("intercepts").values());
    }

    @Override
    public float[][] probabilities(List<float[]> windows, int length, Engine engine) {
        return WindowFeatures.of(windows, window -> probabilities(moments.standardised(window)));
    }

    private float[] probabilities(float[] window) {
        int count = vectors.length / window.length;
        float[] margins = intercepts.clone();
        for (int vector = 0; vector < count; vector++) {
            double squares = 0;
            for (int i = 0; i < window.length; i++) {
                float difference = window[i] - vectors[vector * window.length + i];
                squares += difference * difference;
            }
            float likeness = (float) Math.exp(-squares / window.length);
            for (int label = 0; label < margins.length; label++) {
                margins[label] += weights[label * count + vector] * likeness;
            }
        }
        for (int label = 0; label < margins.length; label++) {
            margins[label] *= SHARPNESS;
        }
        return Softmax.meanOverSteps(margins, margins.length);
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
                        Tensor.vector(vectors),
                        "weights",
                        Tensor.vector(weights),
                        "intercepts",
                        Tensor.vector(intercepts)));
    }
}
