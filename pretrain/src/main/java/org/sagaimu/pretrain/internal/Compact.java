package org.sagaimu.pretrain.internal;

import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;

/**
 * The default backbone. Two strided convolutions leave a quarter of the steps for one pre-norm transformer block. Its
 * feed-forward part starts with a convolution, which gives it the order of the steps without position embeddings.
 */
final class Compact {
    private static final int WIDTH = 64;
    private static final int HEADS = 4;
    private static final int STEPS_PER_TOKEN = 4;

    private Compact() {}

    static Node encoder(Node window) {
        Node tokens = window.then(
                new Layer.Convolution("stem1", 48, 7, 2, 3),
                new Layer.Gelu(),
                new Layer.Convolution("stem2", WIDTH, 5, 2, 2));
        Node normal = tokens.then(norm("block.norm1"));
        Node attended = Node.of(
                new Layer.Attention(HEADS),
                normal.then(linear("block.query")),
                normal.then(linear("block.key")),
                normal.then(linear("block.value")));
        Node h = tokens.plus(attended.then(linear("block.project")));
        Node mixed = h.then(
                norm("block.norm2"),
                new Layer.Convolution("block.mix", WIDTH, 3, 1, 1),
                new Layer.Gelu(),
                linear("block.out"));
        return h.plus(mixed).then(norm("norm"));
    }

    static Node decoder(Node embedding, int channels, int steps) {
        return embedding.then(
                new Layer.Linear("decoder.out", channels * STEPS_PER_TOKEN),
                new Layer.Unpatch(STEPS_PER_TOKEN),
                new Layer.Slice(0, steps));
    }

    private static Layer linear(String name) {
        return new Layer.Linear(name, WIDTH);
    }

    private static Layer norm(String name) {
        return new Layer.LayerNorm(name, 1e-5);
    }
}
