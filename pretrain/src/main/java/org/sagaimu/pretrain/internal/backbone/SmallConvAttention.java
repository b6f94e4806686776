package org.sagaimu.pretrain.internal.backbone;

import java.util.Optional;
import org.sagaimu.spi.Backbone;
import org.sagaimu.spi.Tensor;

/** {@link ConvAttention} with fewer features, for a microcontroller. The projections of the contrasts are narrowed with it. */
public record SmallConvAttention() implements Backbone {
    /** Its name in the settings. */
    public static final String NAME = "small-conv-attention";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Tensor encode(Tensor window) {
        return new ConvAttention().encode(window, 24, 32, 40);
    }

    @Override
    public Optional<Tensor> decode(Tensor embedding, int channels, int length) {
        return new ConvAttention().decode(embedding, channels, length);
    }
}
