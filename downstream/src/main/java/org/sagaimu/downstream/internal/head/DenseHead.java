package org.sagaimu.downstream.internal.head;

import org.sagaimu.spi.Head;
import org.sagaimu.spi.Tensor;

/** TPN's classifier (Saeed, Ozcelebi and Lukkien 2019): a hidden layer on the mean over time. */
public record DenseHead() implements Head {
    @Override
    public String name() {
        return "dense";
    }

    @Override
    public Tensor logits(Tensor embedding, int classes) {
        return embedding.mean().linear("hidden", 256).relu().linear("out", classes);
    }
}
