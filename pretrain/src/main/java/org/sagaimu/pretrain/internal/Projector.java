package org.sagaimu.pretrain.internal;

import java.util.Map;
import java.util.function.UnaryOperator;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer.Linear;
import org.sagaimu.nn.internal.graph.Layer.Pool;
import org.sagaimu.nn.internal.graph.Layer.Relu;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Pooling;

/** Two layers on the pooled embedding that serve a pretext loss, and are left behind afterwards. */
final class Projector {
    static final String OUTPUT = "projection";

    private Projector() {}

    static Graph on(UnaryOperator<Node> backbone, Dataset data, int hidden, int features) {
        Node embedding = backbone.apply(Node.input(data.channels(), data.length()));
        return new Graph(Map.of(
                Outputs.EMBEDDING, embedding, OUTPUT, of(embedding.then(new Pool(Pooling.MEAN)), hidden, features)));
    }

    static Node of(Node pooled, int hidden, int features) {
        return pooled.then(new Linear("projector.hidden", hidden), new Relu(), new Linear("projector.out", features));
    }
}
