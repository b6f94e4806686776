package org.sagaimu.downstream.internal.head;

import org.sagaimu.spi.Head;
import org.sagaimu.spi.Tensor;

/** A linear layer on the mean over time. */
public record PooledHead() implements Head {
    @Override
    public String name() {
        return "pooled";
    }

    @Override
    public Tensor logits(Tensor embedding, int classes) {
        return embedding.mean().linear("out", classes);
    }
}
