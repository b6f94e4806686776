package org.sagaimu.pretrain.internal.backbone;

import java.util.Optional;
import org.sagaimu.nn.internal.block.GraphTensor;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.spi.Backbone;
import org.sagaimu.spi.Tensor;

/**
 * PatchTST (Nie et al. 2023) on median-filtered, standardised samples. The channels share their weights and attend to
 * themselves alone, but their tokens stand in one row, so that the other products fill whole vectors.
 */
public record PatchTst() implements Backbone {
    /** The samples in a patch. */
    public static final int PATCH = 16;

    private static final int WIDTH = 128;
    private static final Transformer BLOCKS = new Transformer(4, 512, 3);

    @Override
    public String name() {
        return "patchtst";
    }

    /** The class tokens of all channels, as one vector. */
    @Override
    public Tensor encode(Tensor window) {
        int span = span(window.steps());
        // The first patch is all padding. With its position added, it is the class token.
        Node tokens = GraphTensor.node(window)
                .then(new Layer.Median())
                .standardised("window")
                .perChannel(channel -> channel.then(
                        new Layer.Convolution("patch", WIDTH, PATCH, PATCH, PATCH),
                        new Layer.Slice(0, span),
                        new Layer.Position("position", 0.2)));
        return GraphTensor.of(BLOCKS.apply(tokens, "encoder", span)
                .perSubwindow(span, channel -> channel.then(new Layer.Slice(0, 1)))
                .flat());
    }

    /** Restores the standardised window from the tokens behind an embedding. */
    @Override
    public Optional<Tensor> decode(Tensor embedding, int channels, int length) {
        Node tokens = GraphTensor.node(embedding).inputs().get(0).inputs().get(0);
        return Optional.of(GraphTensor.of(tokens.then(new Layer.Linear("decoder", PATCH))
                .perSubwindow(
                        span(length), channel -> channel.then(new Layer.Unpatch(PATCH), new Layer.Slice(PATCH, length)))
                .then(new Layer.Reshape(channels))));
    }

    /** A channel's tokens: the class, and the patches, of which the last may be short. */
    private static int span(int steps) {
        return 1 + (steps + PATCH - 1) / PATCH;
    }
}
