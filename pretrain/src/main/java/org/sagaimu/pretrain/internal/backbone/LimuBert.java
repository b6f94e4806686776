package org.sagaimu.pretrain.internal.backbone;

import java.util.Optional;
import org.sagaimu.spi.Backbone;
import org.sagaimu.spi.Tensor;

/** The Saga paper's backbone: LIMU-BERT (Xu et al., SenSys 2021), one block applied four times. */
public record LimuBert() implements Backbone {
    private static final int WIDTH = 72;
    private static final int HEADS = 4;
    private static final int FEED_FORWARD = 144;
    private static final int REPEATS = 4;
    private static final double EPSILON = 1e-12;

    @Override
    public String name() {
        return "limu-bert";
    }

    @Override
    public Tensor encode(Tensor window) {
        Tensor h = window.linear("embed", WIDTH)
                .layerNorm("embed.norm", EPSILON)
                .positions("position")
                .layerNorm("embed.norm", EPSILON);
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            h = block(h);
        }
        return h;
    }

    /** Unlike the usual transformer's, its first residual goes round the projection and not round the attention. */
    private static Tensor block(Tensor x) {
        Tensor attended = x.linear("block.query", WIDTH)
                .attention(x.linear("block.key", WIDTH), x.linear("block.value", WIDTH), HEADS);
        Tensor h = attended.plus(attended.linear("block.project", WIDTH)).layerNorm("block.norm1", EPSILON);
        Tensor mixed = h.linear("block.expand", FEED_FORWARD).gelu().linear("block.shrink", WIDTH);
        return h.plus(mixed).layerNorm("block.norm2", EPSILON);
    }

    @Override
    public Optional<Tensor> decode(Tensor embedding, int channels, int length) {
        return Optional.of(embedding
                .linear("decoder.hidden", WIDTH)
                .gelu()
                .layerNorm("decoder.norm", EPSILON)
                .linear("decoder.out", channels));
    }
}
