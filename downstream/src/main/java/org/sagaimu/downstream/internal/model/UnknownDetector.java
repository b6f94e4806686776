package org.sagaimu.downstream.internal.model;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.downstream.internal.ridge.Novelty;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Pooling;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.store.Safetensors;

/**
 * What a model needs to answer {@code unknown}.
 *
 * @param network has the model's logits and a {@link Novelty} score as its outputs
 * @param heldOutScores the scores of labelled windows under fits that left them out, ascending
 */
public record UnknownDetector(Network network, float[] heldOutScores) {
    /** The class that is added. */
    public static final String CLASS = "unknown";

    /** The share of false alarms unless another is asked for. */
    public static final double FALSE_ALARMS = 0.05;

    /** The logit of unknown exceeds the best class's by this many times the score's excess over its threshold. */
    private static final float SHARPNESS = 8;

    private static final String GRAPH = "unknown_graph";
    private static final String SCORES = "unknown.held_out_scores";

    /** Checks that the network has both outputs. */
    public UnknownDetector {
        network.graph().output(Outputs.LOGITS);
        if (network.graph().output(Novelty.OUTPUT).shape().size() != 1 || heldOutScores.length == 0) {
            throw new IllegalArgumentException("its score for unknown motion is damaged");
        }
    }

    /** Joins a classifier and a novelty network that was built on its nodes. */
    public static UnknownDetector of(Network classifier, Network novelty, double[] heldOut) {
        Map<String, Node> outputs = new HashMap<>(classifier.graph().outputs());
        outputs.putAll(novelty.graph().outputs());
        Map<String, Tensor> tensors = novelty.tensors();
        tensors.putAll(classifier.tensors());
        float[] scores = new float[heldOut.length];
        IntStream.range(0, scores.length).forEach(i -> scores[i] = (float) heldOut[i]);
        Arrays.sort(scores);
        return new UnknownDetector(Network.of(new Graph(outputs), tensors), scores);
    }

    /** The same detector beside a classifier that differs only in its weights. */
    public UnknownDetector with(Network classifier) {
        Map<String, Tensor> tensors = network.tensors();
        tensors.putAll(classifier.tensors());
        return new UnknownDetector(Network.of(network.graph(), tensors), heldOutScores);
    }

    /** The score's excess over its threshold, from the probabilities of {@link #classifier}. Above zero means unknown. */
    public static double score(float[] probabilities) {
        float[] known = Arrays.copyOf(probabilities, probabilities.length - 1);
        return Math.log((double) probabilities[known.length] / known[Vectors.argmax(known)]) / SHARPNESS;
    }

    /**
     * A network with one more logit, which is the largest exactly when the score is over its threshold. That is the split
     * conformal quantile of the held-out scores (Vovk, Gammerman and Shafer 2005), or their largest if they are too few.
     */
    Network classifier(double falseAlarms) {
        int rank = (int) Math.min(heldOutScores.length, Math.ceil((heldOutScores.length + 1) * (1 - falseAlarms)));
        Node logits = network.graph().output(Outputs.LOGITS);
        Node excess = network.graph().output(Novelty.OUTPUT).then(new Layer.Scale(CLASS));
        Node unknown =
                logits.then(new Layer.Reshape(1), new Layer.Pool(Pooling.MAX)).plus(excess);
        Graph graph = new Graph(Map.of(
                Outputs.EMBEDDING,
                network.graph().output(Outputs.EMBEDDING),
                Outputs.LOGITS,
                Node.stack(logits, unknown)));
        return network.extendTo(graph, 0)
                .with(CLASS + ".gamma", new float[] {SHARPNESS})
                .with(CLASS + ".beta", new float[] {-SHARPNESS * heldOutScores[rank - 1]});
    }

    Safetensors addTo(Safetensors content) {
        return content.with(GRAPH, network).with(SCORES, Tensor.vector(heldOutScores));
    }

    static @Nullable UnknownDetector load(Safetensors content) {
        return content.metadata().containsKey(GRAPH)
                ? new UnknownDetector(
                        content.network(GRAPH), content.tensor(SCORES).values())
                : null;
    }
}
