package org.sagaimu.downstream.internal.model;

import java.util.List;
import org.sagaimu.downstream.internal.neural.NeuralClassifier;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Shape;

/** The hierarchical model that a probe was fitted to. Its window is so many of the probe's, one after another. */
public record HighLevelModel(List<String> classes, Network network) {
    public HighLevelModel {
        classes = List.copyOf(classes);
    }

    public int parts() {
        return network.graph().output(Outputs.EMBEDDING).shape().steps();
    }

    public float[] probabilities(List<float[]> parts, Engine engine) {
        Shape shape = network.graph().input();
        int length = shape.steps() / parts.size();
        float[] window = new float[shape.size()];
        for (int row = 0; row < shape.features() * parts.size(); row++) {
            System.arraycopy(parts.get(row % parts.size()), row / parts.size() * length, window, row * length, length);
        }
        return new NeuralClassifier(network).probabilities(List.of(window), shape.steps(), engine)[0];
    }
}
