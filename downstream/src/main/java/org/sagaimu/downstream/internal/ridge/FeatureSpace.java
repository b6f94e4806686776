package org.sagaimu.downstream.internal.ridge;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.nn.internal.block.GraphTensor;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Parameter;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.inference.Inference;
import org.sagaimu.pretrain.internal.feature.HandMadeFeatures;
import org.sagaimu.pretrain.internal.feature.Whitening;
import org.sagaimu.pretrain.internal.task.Corpus;

/**
 * Windows as whitened vectors, in which near means alike: an encoder's embedding beside the {@link HandMadeFeatures}.
 * It is fitted without labels.
 */
public final class FeatureSpace {
    private static final String VECTOR = "vector";

    /** Turns the head's scores, which lie near zero and one, into logits. */
    private static final float LOGIT_SCALE = 8;

    private final Network network;
    private final Whitening whitening;
    private final Corpus corpus;
    private final float[][] rows;

    private FeatureSpace(Network network, Whitening whitening, Corpus corpus, float[][] rows) {
        this.network = network;
        this.whitening = whitening;
        this.corpus = corpus;
        this.rows = rows;
    }

    /**
     * Embeds and whitens every window of the corpus; {@link Corpus#spread} bounds their number.
     *
     * @param encoder a network with an embedding, or null for the hand-made features alone
     */
    public static FeatureSpace fit(@Nullable Network encoder, Corpus corpus, Engine engine) {
        Optional<Node> computed = encoder == null ? Optional.empty() : HandMadeFeatures.in(encoder.graph());
        Windowing windowing = corpus.data().windowing();
        Node window = encoder == null
                ? Node.input(corpus.data().channels(), windowing.length())
                : encoder.graph().nodes().get(0);
        Node features = computed.orElseGet(() -> HandMadeFeatures.of(window, windowing));
        Node embedding = encoder == null ? features : encoder.graph().output(Outputs.EMBEDDING);
        List<Node> blocks = new ArrayList<>(List.of(features));
        Map<String, Tensor> tensors = new HashMap<>();
        if (encoder != null) {
            blocks.add(embedding.shape().steps() == 1 ? embedding : embedding.moments());
            tensors.putAll(encoder.tensors());
        }
        if (computed.isEmpty()) {
            tensors.putAll(
                    HandMadeFeatures.fit(windowing, corpus.sample(), engine).tensors());
        }
        Graph graph = new Graph(Map.of(Outputs.EMBEDDING, embedding, VECTOR, Node.stack(blocks.toArray(Node[]::new))));
        Network network = Network.of(graph, tensors);
        float[][] raw = Inference.outputs(network, VECTOR, corpus.data().windows(corpus.windows()), engine);
        int[] sizes =
                blocks.stream().mapToInt(block -> block.shape().features()).toArray();
        Whitening whitening = Whitening.fit(raw, corpus.runs(), sizes);
        return new FeatureSpace(network, whitening, corpus, whitening.apply(raw));
    }

    /** The network whose only output is a window's vector before whitening. */
    Network unwhitened() {
        return network.upTo(VECTOR);
    }

    Whitening whitening() {
        return whitening;
    }

    /** The windows that it was fitted on. */
    public Corpus corpus() {
        return corpus;
    }

    /** Their vectors, {@code [window][feature]}, with a mean squared length of one. Nothing may write to them. */
    public float[][] rows() {
        return rows;
    }

    /** The vectors of any windows of the corpus's dataset. Only those outside the corpus are embedded anew. */
    public float[][] vectors(int[] windows, Engine engine) {
        int[] missing = Arrays.stream(windows)
                .filter(window -> Arrays.binarySearch(corpus.windows(), window) < 0)
                .sorted()
                .toArray();
        float[][] added = missing.length == 0
                ? new float[0][]
                : whitening.apply(
                        Inference.outputs(network, VECTOR, corpus.data().windows(missing), engine));
        return Arrays.stream(windows)
                .mapToObj(window -> {
                    int row = Arrays.binarySearch(corpus.windows(), window);
                    return row >= 0 ? rows[row] : added[Arrays.binarySearch(missing, window)];
                })
                .toArray(float[][]::new);
    }

    /** The network that classifies a window with a head on these vectors. Whitening and head become one linear layer. */
    public Network classifier(RidgeHead head) {
        RidgeHead folded = head.including(whitening);
        int classes = folded.bias().length;
        Node logits = GraphTensor.classify(new LinearHead(), network.graph().output(VECTOR), classes);
        Map<String, Tensor> tensors = network.tensors();
        Parameter weight = logits.parameters().get(0);
        tensors.put(weight.name(), new Tensor(weight.dimensions(), scaled(folded.weight())));
        tensors.put(logits.parameters().get(1).name(), Tensor.vector(scaled(folded.bias())));
        return Network.of(
                new Graph(Map.of(Outputs.EMBEDDING, network.graph().output(Outputs.EMBEDDING), Outputs.LOGITS, logits)),
                tensors);
    }

    private static float[] scaled(float[]... rows) {
        FloatBuffer values = FloatBuffer.allocate(rows.length * rows[0].length);
        for (float[] row : rows) {
            for (float value : row) {
                values.put(LOGIT_SCALE * value);
            }
        }
        return values.array();
    }
}
