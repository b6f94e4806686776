package org.sagaimu.downstream.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.data.internal.Split;
import org.sagaimu.downstream.internal.Classifier;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.store.Safetensors;

/**
 * What the last layer of a network reads for a few training windows of each class. They stand in for the training recordings when
 * the model is adapted, so that it keeps what it knew (Rebuffi et al. 2017).
 *
 * @param vectors {@code [window][feature]}, and at least one
 */
public record Exemplars(float[][] vectors) {
    private static final String TENSOR = "exemplars";
    private static final int PER_CLASS = 16;
    /** With many classes, each gets fewer. */
    private static final int USUAL_TOTAL = 256;

    private static final int MIN_PER_CLASS = 4;

    /** Of the windows that the model gives to each class. Empty for a model without a {@link LastLayer}. */
    public static Optional<Exemplars> of(Model model, List<float[]> windows, Engine engine) {
        return LastLayer.of(model.classifier()).map(layer -> {
            float[][] vectors = layer.inputs(windows, engine);
            int[] labels = Arrays.stream(vectors)
                    .mapToInt(vector -> Vectors.argmax(layer.head().scores(vector)))
                    .toArray();
            return of(vectors, labels, model.classes().size());
        });
    }

    /** An even sample of each class's vectors. */
    public static Exemplars of(float[][] vectors, int[] labels, int classes) {
        int each = Math.max(MIN_PER_CLASS, Math.min(PER_CLASS, USUAL_TOTAL / classes));
        return new Exemplars(IntStream.range(0, classes)
                .flatMap(label -> Arrays.stream(Split.evenSample(
                        IntStream.range(0, labels.length)
                                .filter(i -> labels[i] == label)
                                .toArray(),
                        each)))
                .mapToObj(i -> vectors[i])
                .toArray(float[][]::new));
    }

    /** These and some more. */
    public Exemplars plus(Exemplars more) {
        return new Exemplars(
                Stream.of(vectors, more.vectors).flatMap(Arrays::stream).toArray(float[][]::new));
    }

    Safetensors addTo(Safetensors content) {
        return content.with(TENSOR, Tensor.matrix(vectors));
    }

    static @Nullable Exemplars load(Safetensors content, Classifier classifier) {
        Tensor tensor = content.tensors().get(TENSOR);
        if (tensor == null) {
            return null;
        }
        List<Integer> shape = tensor.dimensions();
        if (shape.size() != 2
                || shape.get(0) == 0
                || LastLayer.of(classifier)
                        .filter(layer -> layer.features() == shape.get(1))
                        .isEmpty()) {
            throw new IllegalArgumentException("its exemplars do not fit its last layer");
        }
        return new Exemplars(tensor.rows(shape.get(0)));
    }
}
