package org.sagaimu.pretrain.internal;

import org.sagaimu.nn.internal.graph.Layer.Attention;
import org.sagaimu.nn.internal.graph.Layer.Gelu;
import org.sagaimu.nn.internal.graph.Layer.LayerNorm;
import org.sagaimu.nn.internal.graph.Layer.Linear;
import org.sagaimu.nn.internal.graph.Layer.Position;
import org.sagaimu.nn.internal.graph.Node;

/** The Saga paper's backbone: LIMU-BERT (Xu et al., SenSys 2021), one block applied four times. */
public final class LimuBert {
    private static final int WIDTH = 72;
    private static final int HEADS = 4;
    private static final int FEED_FORWARD = 144;
    private static final int REPEATS = 4;

    private LimuBert() {}

    public static Node encoder(Node window) {
        Node h = window.then(
                new Linear("embed", WIDTH), norm("embed.norm"), new Position("position"), norm("embed.norm"));
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            h = block(h);
        }
        return h;
    }

    /** Unlike the usual transformer's, its first residual goes round the projection and not round the attention. */
    private static Node block(Node x) {
        Node attended = Node.of(
                new Attention(HEADS),
                x.then(new Linear("block.query", WIDTH)),
                x.then(new Linear("block.key", WIDTH)),
                x.then(new Linear("block.value", WIDTH)));
        Node h =
                attended.plus(attended.then(new Linear("block.project", WIDTH))).then(norm("block.norm1"));
        Node mixed = h.then(new Linear("block.expand", FEED_FORWARD), new Gelu(), new Linear("block.shrink", WIDTH));
        return h.plus(mixed).then(norm("block.norm2"));
    }

    public static Node decoder(Node embedding, int channels) {
        return embedding.then(
                new Linear("decoder.hidden", WIDTH),
                new Gelu(),
                norm("decoder.norm"),
                new Linear("decoder.out", channels));
    }

    private static LayerNorm norm(String name) {
        return new LayerNorm(name, 1e-12);
    }
}
