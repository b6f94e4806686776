package org.sagaimu.pretrain.internal.task;

import org.sagaimu.spi.Tensor;

/** The two-layer projection head that a pretext loss is computed on (Chen et al. 2020). */
final class Projector {
    static final String OUTPUT = "projection";

    private Projector() {}

    static Tensor of(Tensor pooled, int hidden, int features) {
        return pooled.linear("hidden", hidden).relu().linear("out", features);
    }
}
