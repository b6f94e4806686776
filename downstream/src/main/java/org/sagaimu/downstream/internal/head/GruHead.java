package org.sagaimu.downstream.internal.head;

import org.sagaimu.spi.Head;
import org.sagaimu.spi.Tensor;

/** LIMU-BERT's classifier (Xu et al. 2021), which the Saga paper uses: three GRUs, read at the last step. */
public record GruHead() implements Head {
    @Override
    public String name() {
        return "gru";
    }

    @Override
    public Tensor logits(Tensor embedding, int classes) {
        Tensor states = embedding.gru("gru0", 20).gru("gru1", 20).gru("gru2", 10);
        return states.last().dropout(0.5).linear("out", classes);
    }
}
