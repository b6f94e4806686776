package org.sagaimu.downstream.internal.model;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.downstream.internal.hierarchy.Hierarchy;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Parameter;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.inference.Inference;
import org.sagaimu.nn.internal.store.Provenance;
import org.sagaimu.pretrain.internal.PretrainedBackbone;

/** The part of a model or a backbone that embeds a window. A backbone does not know the {@code range} of its training. */
public record Encoder(
        Windowing windowing,
        Network network,
        boolean hierarchical,
        @Nullable InputRange range,
        Provenance provenance) {
    public static Encoder read(Path file) {
        if (PretrainedBackbone.isIn(file)) {
            PretrainedBackbone backbone = PretrainedBackbone.read(file);
            return new Encoder(backbone.windowing(), backbone.network(), false, null, backbone.provenance());
        }
        return of(Model.read(file), file.toString());
    }

    public static Encoder of(Model model, String place) {
        return new Encoder(
                model.sparseWindowing(), model.network(place), model.hierarchical(), model.range(), model.provenance());
    }

    /** Of a hierarchical model, the encoder of its short windows. Any other encoder is its own. */
    public Encoder lowLevel() {
        if (!hierarchical) {
            return this;
        }
        Graph low = Hierarchy.encoderOf(network.graph());
        return new Encoder(
                windowing.subwindows(low.input().steps()), Network.of(low, network.tensors()), false, null, provenance);
    }

    /** The same layers and standardisation, with weights that have learned nothing. */
    public Encoder untrained(long seed) {
        Map<String, Tensor> tensors = network.tensors();
        tensors.putAll(Network.random(network.graph(), seed).tensors().entrySet().stream()
                .filter(tensor -> !Parameter.isStatistic(tensor.getKey()))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
        return new Encoder(windowing, Network.of(network.graph(), tensors), hierarchical, range, provenance);
    }

    /** A network whose only output is the embedding's mean over time. */
    public Network pooled() {
        return Network.of(
                Graph.of(
                        Outputs.EMBEDDING,
                        network.graph().output(Outputs.EMBEDDING).mean()),
                network.tensors());
    }

    /** {@code [window][feature]}. */
    public float[][] embed(List<float[]> windows, Engine engine) {
        return Inference.outputs(pooled(), Outputs.EMBEDDING, windows, engine);
    }
}
