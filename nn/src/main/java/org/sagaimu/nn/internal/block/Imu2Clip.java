package org.sagaimu.nn.internal.block;

import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Pooling;

/** A small form of IMU2CLIP's encoder (Moon et al. 2023): group norm, convolutions, group norm and a GRU. */
public final class Imu2Clip {
    private static final int AXES = 3;

    private Imu2Clip() {}

    /** Each convolution halves the steps. The first norm takes each sensor as a group. */
    public static Node encoder(Node window, int convolutions, int filters, int features) {
        Node h = window.then(new Layer.GroupNorm(window.shape().features() / AXES), new Layer.Scale("norm0"));
        for (int layer = 1; layer <= convolutions; layer++) {
            h = h.then(
                    new Layer.Convolution("conv" + layer, filters, 5, 1, 4, 2), new Layer.MaxPool(2), new Layer.Relu());
        }
        return h.then(
                new Layer.GroupNorm(filters % 4 == 0 ? 4 : 1),
                new Layer.Scale("norm1"),
                new Layer.Gru("gru", features),
                new Layer.Pool(Pooling.LAST));
    }
}
