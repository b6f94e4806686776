package org.sagaimu.pretrain.internal;

import java.util.Map;
import org.sagaimu.nn.internal.block.Imu2Clip;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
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
    TPN,
    /** CHARM's flat baseline: three dense layers of 16 on all samples. */
    MLP,
    RESNET,
    PATCHTST,
    IMU2CLIP;

    /** The embedding of a window, {@code [feature][time]}. Only the ResNet has a choice of {@code filters}. */
    public Node encoder(Node window, int filters) {
        return switch (this) {
            case COMPACT -> Compact.encoder(window);
            case LIMU_BERT -> LimuBert.encoder(window);
            case TPN ->
                window.then(new Convolution("conv1", 32, 24, 1, 0), new Relu(), new Dropout(0.1))
                        .then(new Convolution("conv2", 64, 16, 1, 0), new Relu(), new Dropout(0.1))
                        .then(new Convolution("conv3", 96, 8, 1, 0), new Relu(), new Pool(Pooling.MAX));
            case MLP -> dense(dense(dense(window.standardised("window").flat(), 1), 2), 3);
            case RESNET -> ResNet.encoder(window, filters);
            case PATCHTST -> PatchTst.encoder(window);
            case IMU2CLIP -> Imu2Clip.encoder(window, 3, 32, 128);
        };
    }

    private static Node dense(Node x, int layer) {
        return x.then(new Layer.Linear("dense" + layer, 16), new Layer.LeakyRelu(), new Dropout(0.05));
    }

    /** The encoder with a decoder that restores the window. */
    public Graph autoencoder(int channels, int steps) {
        Node embedding = encoder(Node.input(channels, steps), 1);
        Node reconstruction =
                switch (this) {
                    case COMPACT -> Compact.decoder(embedding, channels, steps);
                    case LIMU_BERT -> LimuBert.decoder(embedding, channels);
                    case PATCHTST -> PatchTst.decoder(embedding, channels, steps);
                    case TPN, MLP, RESNET, IMU2CLIP ->
                        throw new IllegalArgumentException(
                                "this backbone pools over time, so it cannot restore masked values");
                };
        return new Graph(Map.of(Outputs.EMBEDDING, embedding, Outputs.RECONSTRUCTION, reconstruction));
    }
}
