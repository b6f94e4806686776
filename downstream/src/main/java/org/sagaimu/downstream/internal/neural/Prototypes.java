package org.sagaimu.downstream.internal.neural;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sagaimu.data.internal.Split;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Pooling;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.inference.Inference;

/** Zero-shot classification by the nearest prototype clip, as a network that needs no video. */
public final class Prototypes {
    private Prototypes() {}

    /**
     * A linear layer holds the prototypes' directions, and each class takes its largest product. A window's own length
     * changes no ranking, so the usual one stands in for it.
     *
     * @param clips the labelled windows' clips in the shared space
     */
    public static NeuralClassifier classifier(Network imuSide, float[][] clips, Labelled labelled, Engine engine) {
        List<float[]> windows = labelled.data().windows(Split.evenSample(labelled.windows(), 200));
        double usualLength = Arrays.stream(Inference.outputs(imuSide, Outputs.SHARED, windows, engine))
                .mapToDouble(Prototypes::length)
                .average()
                .orElseThrow();
        List<int[]> byClass = IntStream.range(0, labelled.classes())
                .mapToObj(label -> IntStream.range(0, labelled.size())
                        .filter(i -> labelled.labels()[i] == label)
                        .toArray())
                .toList();
        int each = byClass.stream().mapToInt(own -> own.length).max().orElseThrow();
        int rows = each * labelled.classes();
        FloatBuffer weights = FloatBuffer.allocate(rows * clips[0].length);
        float[] bias = new float[rows];
        for (int row = 0; row < rows; row++) {
            int[] own = byClass.get(row / each);
            // A class with fewer prototypes repeats them, and one with none is never chosen.
            float[] clip = own.length == 0 ? new float[clips[0].length] : clips[own[row % own.length]];
            double scale = Loss.Alignment.FIRST_SCALE / (usualLength * length(clip));
            IntStream.range(0, clip.length).forEach(i -> weights.put((float) (scale * clip[i])));
            bias[row] = own.length == 0 ? -100 : 0;
        }
        Node logits = imuSide.graph()
                .output(Outputs.SHARED)
                .then(
                        new Layer.Linear("prototypes", rows),
                        new Layer.Reshape(labelled.classes()),
                        new Layer.Pool(Pooling.MAX));
        Map<String, Tensor> tensors = imuSide.tensors();
        tensors.put("prototypes.weight", new Tensor(List.of(rows, clips[0].length), weights.array()));
        tensors.put("prototypes.bias", Tensor.vector(bias));
        return new NeuralClassifier(Network.of(
                new Graph(Map.of(Outputs.EMBEDDING, imuSide.graph().output(Outputs.EMBEDDING), Outputs.LOGITS, logits)),
                tensors));
    }

    private static double length(float[] vector) {
        return Math.sqrt(IntStream.range(0, vector.length)
                        .mapToDouble(i -> vector[i] * vector[i])
                        .sum()
                + Loss.Contrastive.EPSILON);
    }
}
