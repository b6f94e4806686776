package org.sagaimu.downstream.internal.hierarchy;

import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;

/** The models of a sequence of embeddings (EgoCHARM, section 2.4). */
public enum HighLevel {
    MLP,
    GRU,
    LSTM;

    Node logits(Node embeddings, Hierarchy shape, int classes) {
        Node sequence = shape.dropped(embeddings);
        Node summary =
                switch (this) {
                    case MLP -> dense(sequence.then(new Layer.LeakyRelu()).flat(), shape);
                    case GRU ->
                        LowLevel.recurrent(sequence, "high.gru", shape.highLayers(), shape.hidden(), Layer.Gru::new);
                    case LSTM ->
                        LowLevel.recurrent(sequence, "high.lstm", shape.highLayers(), shape.hidden(), Layer.Lstm::new);
                };
        return shape.dropped(summary).then(new Layer.Linear("high.out", classes));
    }

    private static Node dense(Node vector, Hierarchy shape) {
        Node h = vector;
        for (int layer = 1; layer <= shape.highLayers(); layer++) {
            h = h.then(new Layer.Linear("high.dense" + layer, shape.hidden()), new Layer.LeakyRelu());
        }
        return h;
    }
}
