package org.sagaimu.downstream.internal.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.sagaimu.downstream.internal.Classifier;
import org.sagaimu.downstream.internal.neural.NeuralClassifier;
import org.sagaimu.downstream.internal.ridge.RidgeHead;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.inference.Inference;

/** The linear layer that gives a network's logits from one vector. */
public record LastLayer(Network network, RidgeHead head) {
    /** Empty for a classifier that is no network, or that ends otherwise. */
    public static Optional<LastLayer> of(Classifier classifier) {
        if (!(classifier instanceof NeuralClassifier neural)) {
            return Optional.empty();
        }
        Node logits = neural.network().graph().output(Outputs.LOGITS);
        if (!(logits.layer() instanceof Layer.Linear) || logits.shape().steps() > 1) {
            return Optional.empty();
        }
        Map<String, Tensor> tensors = neural.network().tensors();
        List<Tensor> own = logits.parameters().stream()
                .map(parameter -> Objects.requireNonNull(tensors.get(parameter.name())))
                .toList();
        return Optional.of(new LastLayer(
                neural.network(),
                new RidgeHead(
                        own.get(0).rows(logits.shape().features()), own.get(1).values())));
    }

    /** How many values it reads. */
    public int features() {
        return head.weight()[0].length;
    }

    /** What it reads for each window, {@code [window][feature]}. */
    public float[][] inputs(List<float[]> windows, Engine engine) {
        Graph graph = Graph.of(
                Outputs.EMBEDDING,
                network.graph().output(Outputs.LOGITS).inputs().get(0));
        return Inference.outputs(Network.of(graph, network.tensors()), Outputs.EMBEDDING, windows, engine);
    }

    /** The network with another such layer, which may have more classes. */
    public Network replacedBy(RidgeHead other) {
        Node old = network.graph().output(Outputs.LOGITS);
        Node logits =
                old.inputs().get(0).then(new Layer.Linear(((Layer.Linear) old.layer()).name(), other.bias().length));
        Map<String, Node> outputs = new HashMap<>(network.graph().outputs());
        outputs.put(Outputs.LOGITS, logits);
        Map<String, Tensor> tensors = network.tensors();
        tensors.put(logits.parameters().get(0).name(), Tensor.matrix(other.weight()));
        tensors.put(logits.parameters().get(1).name(), Tensor.vector(other.bias()));
        return Network.of(new Graph(outputs), tensors);
    }
}
