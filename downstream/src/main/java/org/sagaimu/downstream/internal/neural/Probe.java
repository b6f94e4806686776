package org.sagaimu.downstream.internal.neural;

import java.util.List;
import java.util.Map;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.inference.Standardisation;
import org.sagaimu.nn.internal.train.Checkpoint;
import org.sagaimu.nn.internal.train.LearningRateSchedule;
import org.sagaimu.nn.internal.train.Schedule;
import org.sagaimu.nn.internal.train.Trainer;

/**
 * Leaky ReLU and one linear layer on frozen embeddings, with class-weighted cross-entropy (EgoCHARM, section 2.6).
 * The features are standardised in between. That changes nothing that the layer can express, and it gives an untrained
 * encoder, whose outputs are small, the same chance.
 */
public record Probe(Network network) {
    private static final Schedule SCHEDULE = new Schedule(1, 400, 64, 0.01, LearningRateSchedule.COSINE);

    public static Probe fit(List<float[]> embeddings, int[] labels, int classes, long seed, Engine engine) {
        Graph graph = graph(Node.input(embeddings.get(0).length, 1), classes);
        Classification objective = new Classification(
                graph,
                (item, random, into) -> System.arraycopy(embeddings.get(item), 0, into, 0, into.length),
                Classification.targets(labels, classes, 0, true),
                0);
        Network start = Standardisation.fit(Network.random(graph, seed), embeddings, engine);
        return new Probe(new Trainer(engine, SCHEDULE, seed)
                .train(objective, Checkpoint.start(start), List.of())
                .network());
    }

    private static Graph graph(Node embedding, int classes) {
        Node logits =
                embedding.then(new Layer.LeakyRelu()).standardised("probe").then(new Layer.Linear("probe", classes));
        return new Graph(Map.of(Outputs.EMBEDDING, embedding, Outputs.LOGITS, logits));
    }

    public float[][] probabilities(List<float[]> embeddings, Engine engine) {
        return new NeuralClassifier(network).probabilities(embeddings, 1, engine);
    }

    /** One network, from a window to the probe's logits. The encoder gives one vector. */
    public Network on(Network encoder) {
        Map<String, Tensor> tensors = encoder.tensors();
        tensors.putAll(network.tensors());
        return Network.of(new Graph(network.graph().on(encoder.graph().output(Outputs.EMBEDDING))), tensors);
    }
}
