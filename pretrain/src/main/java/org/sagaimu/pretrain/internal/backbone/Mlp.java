package org.sagaimu.pretrain.internal.backbone;

import org.sagaimu.spi.Backbone;
import org.sagaimu.spi.Tensor;

/** The flat baseline of CHARM (Rosen and Senkal 2022): three dense layers of 16 on all samples. */
public record Mlp() implements Backbone {
    @Override
    public String name() {
        return "mlp";
    }

    @Override
    public Tensor encode(Tensor window) {
        Tensor h = window.standardize("window").flatten();
        for (int layer = 1; layer <= 3; layer++) {
            h = h.linear("dense" + layer, 16).leakyRelu().dropout(0.05);
        }
        return h;
    }
}
