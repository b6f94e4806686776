package org.sagaimu.downstream.internal.ridge;

import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.nn.internal.block.GraphTensor;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Parameter;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.pretrain.internal.feature.HandcraftedFeatures;
import org.sagaimu.pretrain.internal.feature.Smoothing;
import org.sagaimu.pretrain.internal.feature.Whitening;
import org.sagaimu.pretrain.internal.task.Corpus;

/**
 * Windows as whitened vectors, in which near means alike: an encoder's embedding beside the {@link HandcraftedFeatures}.
 * It is fitted without labels.
 */
public final class FeatureSpace {

    private final RawFeatures raw;
    private final Whitening whitening;
    private final float[][] rows;

    /** Whitens the corpus of the features, as the options of a head say. */
    public FeatureSpace(RawFeatures raw, LinearHead options) {
        float[][] vectors = raw.vectors(raw.corpus().windows());
        this.raw = raw;
        whitening =
                Whitening.fit(vectors, raw.corpus().runs(), options.shrinkage(), raw.blocks(options.embeddingShare()));
        rows = whitening.apply(vectors);
    }

    private FeatureSpace(RawFeatures raw, Whitening whitening, float[][] rows) {
        this.raw = raw;
        this.whitening = whitening;
        this.rows = rows;
    }

    /** The same space, in which these windows need not be embedded again. */
    public FeatureSpace keeping(int[] windows, Engine engine) {
        return new FeatureSpace(raw.keeping(windows, engine), whitening, rows);
    }

    /** Embeds a corpus as {@link RawFeatures#of} does, and whitens it with the default options. */
    public static FeatureSpace fit(@Nullable Network encoder, Corpus corpus, Engine engine) {
        return new FeatureSpace(RawFeatures.of(encoder, corpus, engine), new LinearHead());
    }

    /** The network whose only output is a window's vector before whitening. */
    Network unwhitened() {
        return raw.toVector();
    }

    Whitening whitening() {
        return whitening;
    }

    /** The windows that it was fitted on. */
    public Corpus corpus() {
        return raw.corpus();
    }

    /** Their vectors, {@code [window][feature]}, with a mean squared length of one. Nothing may write to them. */
    public float[][] rows() {
        return rows;
    }

    /** Those vectors {@linkplain Smoothing#overTime smoothed over time}. */
    public float[][] smoothed(double bandwidth) {
        return corpus().smoothed(rows, bandwidth);
    }

    /** The vectors of any windows of the corpus's dataset. Only those that are not kept are embedded anew. */
    public float[][] vectors(int[] windows, Engine engine) {
        int[] fitted = corpus().windows();
        int[] missing = Arrays.stream(windows)
                .filter(window -> Arrays.binarySearch(fitted, window) < 0)
                .sorted()
                .toArray();
        float[][] added = missing.length == 0
                ? new float[0][]
                : whitening.apply(raw.keeping(missing, engine).vectors(missing));
        return Arrays.stream(windows)
                .mapToObj(window -> {
                    int row = Arrays.binarySearch(fitted, window);
                    return row >= 0 ? rows[row] : added[Arrays.binarySearch(missing, window)];
                })
                .toArray(float[][]::new);
    }

    /** The network that classifies a window with a head on these vectors. Whitening and head become one linear layer. */
    public Network classifier(RidgeHead head) {
        RidgeHead folded = head.including(whitening);
        int classes = folded.bias().length;
        Node logits = GraphTensor.classify(new LinearHead(), raw.vector(), classes);
        Network network = raw.network();
        Map<String, Tensor> tensors = network.tensors();
        Parameter weight = logits.parameters().get(0);
        tensors.put(
                weight.name(),
                new Tensor(
                        weight.dimensions(),
                        Vectors.scaled(
                                RidgeHead.LOGIT_SCALE,
                                Tensor.matrix(folded.weight()).values())));
        tensors.put(
                logits.parameters().get(1).name(), Tensor.vector(Vectors.scaled(RidgeHead.LOGIT_SCALE, folded.bias())));
        return Network.of(
                new Graph(Map.of(Outputs.EMBEDDING, network.graph().output(Outputs.EMBEDDING), Outputs.LOGITS, logits)),
                tensors);
    }
}
