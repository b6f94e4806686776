package org.sagaimu.pretrain.internal;

import java.util.Map;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;

/** The backbones. */
public enum Architecture {
    LIMU_BERT;

    /** The embedding of a window, {@code [feature][time]}. */
    public Node encoder(Node window) {
        return LimuBert.encoder(window);
    }

    /** The encoder with a decoder that restores the window. */
    public Graph autoencoder(int channels, int steps) {
        Node embedding = encoder(Node.input(channels, steps));
        return new Graph(
                Map.of(Outputs.EMBEDDING, embedding, Outputs.RECONSTRUCTION, LimuBert.decoder(embedding, channels)));
    }
}
