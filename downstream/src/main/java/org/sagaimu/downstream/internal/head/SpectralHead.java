package org.sagaimu.downstream.internal.head;

import org.sagaimu.downstream.internal.neural.SpectralFeatures;
import org.sagaimu.nn.internal.block.GraphTensor;
import org.sagaimu.spi.Head;
import org.sagaimu.spi.Tensor;

/** A hidden layer on the standardised {@link SpectralFeatures} of the window. */
public record SpectralHead() implements Head {
    @Override
    public String name() {
        return "spectral";
    }

    @Override
    public Tensor logits(Tensor embedding, int classes) {
        GraphTensor own = (GraphTensor) embedding;
        Tensor features = new GraphTensor(SpectralFeatures.of(own.node()), own.scope());
        return features.dropout(0.1).linear("hidden", 128).relu().linear("out", classes);
    }
}
