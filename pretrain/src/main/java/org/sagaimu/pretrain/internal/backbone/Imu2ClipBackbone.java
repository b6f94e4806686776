package org.sagaimu.pretrain.internal.backbone;

import org.sagaimu.nn.internal.block.GraphTensor;
import org.sagaimu.nn.internal.block.Imu2Clip;
import org.sagaimu.spi.Backbone;
import org.sagaimu.spi.Tensor;

/** The encoder of IMU2CLIP (Moon et al. 2023), with three convolutions of 32 filters and a GRU of 128. */
public record Imu2ClipBackbone() implements Backbone {
    @Override
    public String name() {
        return "imu2clip";
    }

    @Override
    public Tensor encode(Tensor window) {
        return GraphTensor.of(Imu2Clip.encoder(GraphTensor.node(window), 3, 32, 128));
    }
}
