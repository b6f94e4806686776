package org.sagaimu.pretrain.internal.backbone;

import org.sagaimu.spi.Backbone;
import org.sagaimu.spi.Tensor;

/** The three convolutions of the transformation prediction network (Saeed, Ozcelebi and Lukkien 2019). */
public record Tpn() implements Backbone {
    @Override
    public String name() {
        return "tpn";
    }

    @Override
    public Tensor encode(Tensor window) {
        Tensor first = window.convolution("conv1", 32, 24, 1, 0).relu().dropout(0.1);
        Tensor second = first.convolution("conv2", 64, 16, 1, 0).relu().dropout(0.1);
        return second.convolution("conv3", 96, 8, 1, 0).relu().max();
    }
}
