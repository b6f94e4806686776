package org.sagaimu.downstream.internal.verification;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.linalg.Matrices;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.data.internal.Split;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.downstream.internal.model.Encoder;
import org.sagaimu.downstream.internal.model.InputRange;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.inference.Inference;
import org.sagaimu.nn.internal.store.Safetensors;
import org.sagaimu.nn.internal.store.SealedFile;
import org.sagaimu.nn.internal.store.StoredJson;
import org.sagaimu.pretrain.internal.feature.HandcraftedFeatures;

/**
 * An encoder, and a template for each person: the unit embeddings of some of their windows. People move in several ways, so a
 * window is compared with the nearest of those and not with their mean.
 *
 * @param encoder its only output is the embedding
 * @param range of the encoder's training; null for a backbone's
 * @param templates by name, {@code [window][feature]}
 */
public record People(
        Windowing windowing, Network encoder, @Nullable InputRange range, NavigableMap<String, float[][]> templates) {
    private static final int MAX_TEMPLATE_WINDOWS = 500;
    /** Fewer logits point in so few directions that strangers would coincide. */
    private static final int MIN_RESEMBLED = 8;

    private static final String PARTS = "template_parts";
    private static final String NAMES = "people";
    private static final String RANGE = "input_range";
    private static final String TEMPLATE = "template.";

    /**
     * Nobody yet. The embedding joins the encoder's own, the handcrafted features if it computes them, and the logits of a model of
     * users, which say whom of its people a stranger resembles. Each part gets the same length.
     */
    public static People of(Encoder encoder, boolean classesAreUsers) {
        Graph graph = encoder.network().graph();
        List<Node> parts = Stream.of(
                        Optional.of(graph.output(Outputs.EMBEDDING)),
                        HandcraftedFeatures.in(graph),
                        Optional.ofNullable(classesAreUsers ? graph.outputs().get(Outputs.LOGITS) : null)
                                .filter(logits -> logits.shape().features() >= MIN_RESEMBLED))
                .flatMap(Optional::stream)
                .distinct()
                .map(part -> part.mean().then(new Layer.GroupNorm(1)))
                .toList();
        float[] gains = Vectors.floats(parts.stream()
                .flatMapToDouble(part -> DoubleStream.generate(
                                () -> 1 / Math.sqrt(part.shape().size()))
                        .limit(part.shape().size()))
                .toArray());
        Node joined = Node.stack(parts.toArray(Node[]::new)).then(new Layer.Scale(PARTS));
        Network network = encoder.network()
                .extendTo(Graph.of(Outputs.EMBEDDING, joined), 0)
                .with(PARTS + ".gamma", gains);
        return new People(encoder.windowing(), network, encoder.range(), new TreeMap<>());
    }

    /** Whether the two embed alike. */
    public boolean hasEncoderOf(People other) {
        return Arrays.equals(encoder.values(), other.encoder.values());
    }

    /** With a template from these windows, in place of any that the person had. */
    public People with(String name, List<float[]> windows, Engine engine) {
        NavigableMap<String, float[][]> more = new TreeMap<>(templates);
        more.put(name, embed(Split.evenSample(windows, MAX_TEMPLATE_WINDOWS), engine));
        return new People(windowing, encoder, range, more);
    }

    /** Without any trace of some people's templates. */
    public People without(Collection<String> names) {
        NavigableMap<String, float[][]> fewer = new TreeMap<>(templates);
        fewer.keySet().removeAll(names);
        return new People(windowing, encoder, range, fewer);
    }

    /** Unit vectors, {@code [window][feature]}. */
    public float[][] embed(List<float[]> windows, Engine engine) {
        return Arrays.stream(Inference.outputs(encoder, Outputs.EMBEDDING, windows, engine))
                .map(Vectors::unit)
                .toArray(float[][]::new);
    }

    /** For each embedding, its largest cosine with a window of the person's template. */
    public double[] scores(String name, float[][] embeddings) {
        float[][] template = Objects.requireNonNull(templates.get(name));
        return Arrays.stream(Matrices.inBlocks(
                        embeddings,
                        block -> Arrays.stream(Matrices.dots(block, template))
                                .map(cosines -> new double[] {
                                    Arrays.stream(cosines).max().orElseThrow()
                                })
                                .toArray(double[][]::new)))
                .mapToDouble(largest -> largest[0])
                .toArray();
    }

    /** Replaces the file atomically, by one that only its owner can read. */
    public void write(Path file) {
        Safetensors content = Safetensors.of(encoder)
                .with("windowing", StoredJson.write(windowing))
                .with(NAMES, StoredJson.write(templates.keySet()));
        content = range == null ? content : content.with(RANGE, StoredJson.write(range));
        int number = 0;
        for (float[][] template : templates.values()) {
            content = content.with(TEMPLATE + number++, Tensor.matrix(template));
        }
        AtomicFiles.writePrivate(file, SealedFile.PEOPLE.encode(content));
    }

    /** Refuses a file that is damaged, or of another kind. */
    public static People read(Path file) {
        return SealedFile.PEOPLE.read(file, content -> {
            Windowing windowing = StoredJson.windowing(content);
            Network encoder = content.network();
            Inference.requireInput(encoder, windowing.channels().size(), windowing.length());
            int features = encoder.graph().output(Outputs.EMBEDDING).shape().size();
            String[] names = StoredJson.read(content, NAMES, String[].class);
            NavigableMap<String, float[][]> templates = new TreeMap<>();
            for (int number = 0; number < names.length; number++) {
                Tensor template = content.tensor(TEMPLATE + number);
                int windows = template.values().length / features;
                if (windows == 0 || !template.dimensions().equals(List.of(windows, features))) {
                    throw new IllegalArgumentException("a template does not fit its encoder");
                }
                templates.put(String.valueOf(names[number]), template.rows(windows));
            }
            return new People(
                    windowing,
                    encoder,
                    content.metadata().containsKey(RANGE) ? StoredJson.read(content, RANGE, InputRange.class) : null,
                    templates);
        });
    }
}
