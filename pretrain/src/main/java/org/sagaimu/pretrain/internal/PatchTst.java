package org.sagaimu.pretrain.internal;

import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;

/**
 * PatchTST (Nie et al. 2023) on median-filtered, standardised samples. The channels share their weights and attend to
 * themselves alone, but their tokens stand in one row, so that the other products fill whole vectors.
 */
final class PatchTst {
    static final int PATCH = 16;
    private static final int WIDTH = 128;
    private static final Transformer BLOCKS = new Transformer(4, 512, 3);

    private PatchTst() {}

    /** The class tokens of all channels, as one vector. */
    static Node encoder(Node window) {
        int span = span(window.shape().steps());
        // The first patch is all padding. With its position added, it is the class token.
        Node tokens = window.then(new Layer.Median())
                .standardised("window")
                .perChannel(channel -> channel.then(
                        new Layer.Convolution("patch", WIDTH, PATCH, PATCH, PATCH),
                        new Layer.Slice(0, span),
                        new Layer.Position("position", 0.2)));
        return BLOCKS.apply(tokens, "encoder", span)
                .perSubwindow(span, channel -> channel.then(new Layer.Slice(0, 1)))
                .flat();
    }

    /** Restores the standardised window from the tokens behind an embedding. */
    static Node decoder(Node embedding, int channels, int steps) {
        Node tokens = embedding.inputs().get(0).inputs().get(0);
        int span = span(steps);
        return tokens.then(new Layer.Linear("decoder", PATCH))
                .perSubwindow(span, channel -> channel.then(new Layer.Unpatch(PATCH), new Layer.Slice(PATCH, steps)))
                .then(new Layer.Reshape(channels));
    }

    /** A channel's tokens: the class, and the patches, of which the last may be short. */
    private static int span(int steps) {
        return 1 + (steps + PATCH - 1) / PATCH;
    }
}
