package org.sagaimu.downstream.internal.neural;

import java.util.Arrays;
import java.util.List;
import org.sagaimu.downstream.internal.Classifier;
import org.sagaimu.downstream.internal.Softmax;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.store.Safetensors;

/** A network with an output of logits. */
public record NeuralClassifier(Network network) implements Classifier {
    public static final String KIND = "network";

    @Override
    public float[][] probabilities(List<float[]> windows, int length, Engine engine) {
        int classes = network.graph().output(Outputs.LOGITS).shape().features();
        return Arrays.stream(Inference.outputs(network, Outputs.LOGITS, windows, engine))
                .map(logits -> Softmax.meanOverSteps(logits, classes))
                .toArray(float[][]::new);
    }

    @Override
    public String kind() {
        return KIND;
    }

    @Override
    public Safetensors store() {
        return Safetensors.of(network);
    }
}
