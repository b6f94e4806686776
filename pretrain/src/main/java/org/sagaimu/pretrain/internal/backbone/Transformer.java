package org.sagaimu.pretrain.internal.backbone;

import java.util.function.UnaryOperator;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;

/** Pre-norm transformer blocks, which train without a warm-up of their own. */
public record Transformer(int heads, int feedForward, int layers) {
    /** Each {@code span} of tokens attends to itself alone. */
    public Node apply(Node tokens, String name, int span) {
        Node h = tokens;
        for (int layer = 1; layer <= layers; layer++) {
            h = block(h, name + ".block" + layer, span);
        }
        return h.then(norm(name + ".norm"));
    }

    private Node block(Node x, String name, int span) {
        int width = x.shape().features();
        UnaryOperator<Node> attention = in -> Node.of(
                new Layer.Attention(heads),
                in.then(new Layer.Linear(name + ".query", width)),
                in.then(new Layer.Linear(name + ".key", width)),
                in.then(new Layer.Linear(name + ".value", width)));
        Node normal = x.then(norm(name + ".norm1"));
        Node attended = span == x.shape().steps() ? attention.apply(normal) : normal.perSubwindow(span, attention);
        Node h = x.plus(attended.then(new Layer.Linear(name + ".project", width)));
        return h.plus(h.then(
                norm(name + ".norm2"),
                new Layer.Linear(name + ".expand", feedForward),
                new Layer.Gelu(),
                new Layer.Linear(name + ".shrink", width)));
    }

    private static Layer norm(String name) {
        return new Layer.LayerNorm(name, 1e-5);
    }
}
