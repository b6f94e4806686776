package org.sagaimu.downstream.internal.ridge;

import org.sagaimu.spi.Head;
import org.sagaimu.spi.Tensor;

/** The layer that holds a {@link RidgeHead}. Choosing it in the settings has its weights fitted in closed form. */
public record LinearHead() implements Head {
    @Override
    public String name() {
        return "ridge";
    }

    @Override
    public Tensor logits(Tensor embedding, int classes) {
        return (embedding.steps() == 1 ? embedding : embedding.mean()).linear("out", classes);
    }
}
