package org.sagaimu.downstream.internal.neural;

import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Pooling;

/** The ways to turn an embedding, {@code [feature][time]}, into one logit a class. */
public enum Head {
    /** LIMU-BERT's classifier, which the Saga paper uses: three recurrent layers, read at the last step. */
    GRU,
    /** A linear layer on the mean over time. */
    POOLED,
    /** TPN's classifier: a hidden layer on the mean over time. */
    DENSE,
    /** A hidden layer on the standardised {@link SpectralFeatures} of the window. */
    SPECTRAL;

    public Node logits(Node embedding, int classes) {
        Node summary =
                switch (this) {
                    case GRU ->
                        embedding.then(
                                new Layer.Gru("head.gru0", 20),
                                new Layer.Gru("head.gru1", 20),
                                new Layer.Gru("head.gru2", 10),
                                new Layer.Pool(Pooling.LAST),
                                new Layer.Dropout(0.5));
                    case POOLED -> embedding.then(new Layer.Pool(Pooling.MEAN));
                    case DENSE ->
                        embedding.then(
                                new Layer.Pool(Pooling.MEAN), new Layer.Linear("head.hidden", 256), new Layer.Relu());
                    case SPECTRAL ->
                        SpectralFeatures.of(embedding)
                                .then(new Layer.Dropout(0.1), new Layer.Linear("head.hidden", 128), new Layer.Relu());
                };
        return summary.then(new Layer.Linear("head.out", classes));
    }
}
