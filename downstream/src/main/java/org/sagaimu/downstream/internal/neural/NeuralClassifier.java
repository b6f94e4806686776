package org.sagaimu.downstream.internal.neural;

import java.util.Arrays;
import java.util.List;
import org.sagaimu.downstream.internal.Classifier;
import org.sagaimu.downstream.internal.Softmax;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.inference.Inference;
import org.sagaimu.nn.internal.store.Safetensors;

/**
 * A network with an output of logits.
 *
 * @param hierarchical whether it embeds short windows and classifies their sequence
 */
public record NeuralClassifier(Network network, boolean hierarchical) implements Classifier {
    public static final String KIND = "network";

    private static final String HIERARCHICAL = "hierarchical";

    /** A network that embeds the whole window. */
    public NeuralClassifier(Network network) {
        this(network, false);
    }

    /** Unless its file says otherwise, a model is hierarchical if its embedding maps a graph over its input. */
    public static NeuralClassifier load(Safetensors content) {
        Network network = content.network();
        Node embedding = network.graph().output(Outputs.EMBEDDING);
        boolean mapsOverInput = embedding.layer() instanceof Layer.Each
                && embedding.inputs().get(0).inputs().isEmpty();
        return new NeuralClassifier(
                network,
                Boolean.parseBoolean(content.metadata().getOrDefault(HIERARCHICAL, Boolean.toString(mapsOverInput))));
    }

    @Override
    public void requireFits(int channels, int length, int classes) {
        Inference.requireInput(network, channels, length);
        int logits = network.graph().output(Outputs.LOGITS).shape().features();
        if (logits != classes) {
            throw new IllegalArgumentException(
                    "its network has " + logits + " classes, and its metadata names " + classes);
        }
    }

    @Override
    public float[][] probabilities(List<float[]> windows, int length, Engine engine) {
        int classes = network.graph().output(Outputs.LOGITS).shape().features();
        float[][] rows = Inference.outputs(network, Outputs.LOGITS, windows, engine);
        Arrays.setAll(rows, window -> Softmax.meanOverSteps(rows[window], classes));
        return rows;
    }

    @Override
    public String kind() {
        return KIND;
    }

    @Override
    public Safetensors store() {
        return Safetensors.of(network).with(HIERARCHICAL, Boolean.toString(hierarchical));
    }
}
