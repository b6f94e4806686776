package org.sagaimu.downstream.internal.neural;

import org.sagaimu.nn.internal.graph.Layer.Dropout;
import org.sagaimu.nn.internal.graph.Layer.Gru;
import org.sagaimu.nn.internal.graph.Layer.Linear;
import org.sagaimu.nn.internal.graph.Layer.Pool;
import org.sagaimu.nn.internal.graph.Layer.Relu;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Pooling;

/** The ways to turn an embedding, {@code [feature][time]}, into one logit a class. */
public enum Head {
    /** LIMU-BERT's classifier, which the Saga paper uses: three recurrent layers, read at the last step. */
    GRU,
    /** A linear layer on the mean over time. */
    POOLED,
    /** TPN's classifier: a hidden layer on the mean over time. */
    DENSE;

    public Node logits(Node embedding, int classes) {
        Node summary =
                switch (this) {
                    case GRU ->
                        embedding.then(
                                new Gru("head.gru0", 20),
                                new Gru("head.gru1", 20),
                                new Gru("head.gru2", 10),
                                new Pool(Pooling.LAST),
                                new Dropout(0.5));
                    case POOLED -> embedding.then(new Pool(Pooling.MEAN));
                    case DENSE -> embedding.then(new Pool(Pooling.MEAN), new Linear("head.hidden", 256), new Relu());
                };
        return summary.then(new Linear("head.out", classes));
    }
}
