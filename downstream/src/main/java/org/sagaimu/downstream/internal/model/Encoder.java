package org.sagaimu.downstream.internal.model;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.downstream.internal.neural.Inference;
import org.sagaimu.downstream.internal.neural.NeuralClassifier;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Pooling;

/** The part of a model or a backbone that embeds a window. A backbone does not know the {@code range} of its training. */
public record Encoder(
        Windowing windowing, Network network, @Nullable InputRange range) {
    private static final String POOLED = "pooled";

    public static Encoder read(Path file) {
        if (SealedFile.BACKBONE.claims(file)) {
            Backbone backbone = Backbone.read(file);
            return new Encoder(backbone.windowing(), backbone.network(), null);
        }
        Model model = Model.read(file);
        if (model.classifier() instanceof NeuralClassifier neural) {
            return new Encoder(model.windowing(), neural.network(), model.range());
        }
        throw new BadInputException(
                file.toString(),
                "a " + model.classifier().kind() + " has no embedding",
                "Give a neural model or a backbone");
    }

    /** {@code [window][feature]}: the embedding's mean over time. */
    public float[][] embed(List<float[]> windows, Engine engine) {
        Node mean = network.graph().output(Outputs.EMBEDDING).then(new Layer.Pool(Pooling.MEAN));
        return Inference.outputs(network.extendTo(Graph.of(POOLED, mean), 0), POOLED, windows, engine);
    }
}
