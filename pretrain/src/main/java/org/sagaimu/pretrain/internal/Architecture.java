package org.sagaimu.pretrain.internal;

import java.util.Map;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer.Convolution;
import org.sagaimu.nn.internal.graph.Layer.Dropout;
import org.sagaimu.nn.internal.graph.Layer.Pool;
import org.sagaimu.nn.internal.graph.Layer.Relu;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Pooling;

/** The backbones. */
public enum Architecture {
    COMPACT,
    LIMU_BERT,
    /** The three convolutions of TPN (Saeed, Ozcelebi and Lukkien 2019), pooled over time. */
    TPN;

    /** The embedding of a window, {@code [feature][time]}. */
    public Node encoder(Node window) {
        return switch (this) {
            case COMPACT -> Compact.encoder(window);
            case LIMU_BERT -> LimuBert.encoder(window);
            case TPN ->
                window.then(new Convolution("conv1", 32, 24, 1, 0), new Relu(), new Dropout(0.1))
                        .then(new Convolution("conv2", 64, 16, 1, 0), new Relu(), new Dropout(0.1))
                        .then(new Convolution("conv3", 96, 8, 1, 0), new Relu(), new Pool(Pooling.MAX));
        };
    }

    /** The encoder with a decoder that restores the window. */
    public Graph autoencoder(int channels, int steps) {
        Node embedding = encoder(Node.input(channels, steps));
        Node reconstruction =
                switch (this) {
                    case COMPACT -> Compact.decoder(embedding, channels, steps);
                    case LIMU_BERT -> LimuBert.decoder(embedding, channels);
                    case TPN ->
                        throw new IllegalArgumentException(
                                "the tpn backbone pools over time, so it cannot restore masked values");
                };
        return new Graph(Map.of(Outputs.EMBEDDING, embedding, Outputs.RECONSTRUCTION, reconstruction));
    }
}
