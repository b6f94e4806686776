package org.sagaimu.downstream.internal.ridge;

import org.sagaimu.spi.Head;
import org.sagaimu.spi.Tensor;

/**
 * The layer that holds a {@link RidgeHead}. Choosing it in the settings has its weights fitted in closed form.
 *
 * @param epochs how many passes over the labels fine-tuning then takes, if there are many; 0 for none
 * @param learningRate of that fine-tuning, for the whole network
 */
public record LinearHead(int epochs, double learningRate) implements Head {
    /** Checks the options. */
    public LinearHead {
        if (epochs < 0 || epochs > 100_000 || !(learningRate > 0)) {
            throw new IllegalArgumentException("the epochs are from 0 to 100,000, and the learning rate is above zero");
        }
    }

    /** The default options. */
    public LinearHead() {
        this(4, 0.0005);
    }

    @Override
    public String name() {
        return "ridge";
    }

    @Override
    public Tensor logits(Tensor embedding, int classes) {
        return (embedding.steps() == 1 ? embedding : embedding.mean()).linear("out", classes);
    }
}
