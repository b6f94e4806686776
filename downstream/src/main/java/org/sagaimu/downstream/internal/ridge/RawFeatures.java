package org.sagaimu.downstream.internal.ridge;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.Randoms;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.masking.internal.SensorFaults;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.inference.Inference;
import org.sagaimu.pretrain.internal.feature.HandcraftedFeatures;
import org.sagaimu.pretrain.internal.feature.Whitening;
import org.sagaimu.pretrain.internal.task.Corpus;

/**
 * Windows as vectors before whitening: the {@link HandcraftedFeatures}, and then an encoder's embedding if there is one.
 * The vectors of a corpus are kept, so that they can be whitened in several ways without running the encoder again.
 */
public final class RawFeatures {
    private static final String VECTOR = "vector";

    private final Network network;
    private final int handcrafted;
    private final Corpus corpus;
    private final Map<Integer, float[]> kept;

    private RawFeatures(Network network, int handcrafted, Corpus corpus, Map<Integer, float[]> kept) {
        this.network = network;
        this.handcrafted = handcrafted;
        this.corpus = corpus;
        this.kept = kept;
    }

    /**
     * Embeds every window of the corpus; {@link Corpus#spread} bounds their number.
     *
     * @param encoder a network with an embedding, or null for the handcrafted features alone
     */
    public static RawFeatures of(@Nullable Network encoder, Corpus corpus, Engine engine) {
        Optional<Node> computed = encoder == null ? Optional.empty() : HandcraftedFeatures.in(encoder.graph());
        Windowing windowing = corpus.data().windowing();
        Node window = encoder == null
                ? Node.input(corpus.data().channels(), windowing.length())
                : encoder.graph().nodes().get(0);
        Node features = computed.orElseGet(() -> HandcraftedFeatures.of(window, windowing));
        Node embedding = encoder == null ? features : encoder.graph().output(Outputs.EMBEDDING);
        List<Node> blocks = new ArrayList<>(List.of(features));
        Map<String, Tensor> tensors = new HashMap<>();
        if (encoder != null) {
            blocks.add(embedding.shape().steps() == 1 ? embedding : embedding.moments());
            tensors.putAll(encoder.tensors());
        }
        if (computed.isEmpty()) {
            tensors.putAll(
                    HandcraftedFeatures.fit(windowing, corpus.sample(), engine).tensors());
        }
        Graph graph = new Graph(Map.of(Outputs.EMBEDDING, embedding, VECTOR, Node.stack(blocks.toArray(Node[]::new))));
        return new RawFeatures(Network.of(graph, tensors), features.shape().features(), corpus, Map.of())
                .keeping(corpus.windows(), engine);
    }

    /** The number that stands for a copy of a window with one of the {@link SensorFaults}, wherever a window's own may. */
    public static int maskedCopy(int window) {
        return -1 - window;
    }

    private float[] samples(int window) {
        if (window >= 0) {
            return corpus.data().window(window);
        }
        float[] copy = corpus.data().window(maskedCopy(window));
        SensorFaults.apply(copy, corpus.data().windowing(), Randoms.of(window, "faults"));
        return copy;
    }

    /** The same features, with the vectors of further windows kept too. */
    public RawFeatures keeping(int[] windows, Engine engine) {
        int[] missing = Arrays.stream(windows)
                .filter(window -> !kept.containsKey(window))
                .sorted()
                .toArray();
        if (missing.length == 0) {
            return this;
        }
        List<float[]> windowsToEmbed = new AbstractList<>() {
            @Override
            public float[] get(int index) {
                return samples(missing[index]);
            }

            @Override
            public int size() {
                return missing.length;
            }
        };
        float[][] vectors = Inference.outputs(network, VECTOR, windowsToEmbed, engine);
        Map<Integer, float[]> all = new HashMap<>(kept);
        IntStream.range(0, missing.length).forEach(i -> all.put(missing[i], vectors[i]));
        return new RawFeatures(network, handcrafted, corpus, all);
    }

    /** The vectors of windows that are kept, {@code [window][feature]}. */
    float[][] vectors(int[] windows) {
        return Arrays.stream(windows)
                .mapToObj(window -> Objects.requireNonNull(kept.get(window)))
                .toArray(float[][]::new);
    }

    /** The parts of a vector that are whitened apart. */
    List<Whitening.Block> blocks(double embeddingShare) {
        int embedding = vector().shape().features() - handcrafted;
        return embedding == 0
                ? List.of(new Whitening.Block(handcrafted, 1))
                : List.of(
                        new Whitening.Block(handcrafted, 1 - embeddingShare),
                        new Whitening.Block(embedding, embeddingShare));
    }

    /** The windows that are embedded from the start. */
    public Corpus corpus() {
        return corpus;
    }

    /** Its outputs are the embedding and the {@link #vector}. */
    Network network() {
        return network;
    }

    Node vector() {
        return network.graph().output(VECTOR);
    }

    /** The network whose only output is a window's vector. */
    Network toVector() {
        return network.upTo(VECTOR);
    }
}
