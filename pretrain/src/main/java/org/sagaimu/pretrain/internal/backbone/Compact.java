package org.sagaimu.pretrain.internal.backbone;

import java.util.Optional;
import org.sagaimu.spi.Backbone;
import org.sagaimu.spi.Tensor;

/**
 * Two strided convolutions leave a quarter of the steps for one pre-norm transformer block. Its feed-forward part starts
 * with a convolution, which gives it the order of the steps without position embeddings.
 */
public record Compact() implements Backbone {
    private static final int WIDTH = 64;
    private static final int HEADS = 4;
    private static final int STEPS_PER_TOKEN = 4;
    private static final double EPSILON = 1e-5;

    @Override
    public String name() {
        return "compact";
    }

    @Override
    public Tensor encode(Tensor window) {
        Tensor tokens = window.convolution("stem1", 48, 7, 2, 3).gelu().convolution("stem2", WIDTH, 5, 2, 2);
        Tensor normal = tokens.layerNorm("block.norm1", EPSILON);
        Tensor attended = normal.linear("block.query", WIDTH)
                .attention(normal.linear("block.key", WIDTH), normal.linear("block.value", WIDTH), HEADS);
        Tensor h = tokens.plus(attended.linear("block.project", WIDTH));
        Tensor mixed = h.layerNorm("block.norm2", EPSILON)
                .convolution("block.mix", WIDTH, 3, 1, 1)
                .gelu()
                .linear("block.out", WIDTH);
        return h.plus(mixed).layerNorm("norm", EPSILON);
    }

    @Override
    public Optional<Tensor> decode(Tensor embedding, int channels, int length) {
        return Optional.of(embedding
                .linear("decoder.out", channels * STEPS_PER_TOKEN)
                .unpatch(STEPS_PER_TOKEN)
                .slice(0, length));
    }
}
