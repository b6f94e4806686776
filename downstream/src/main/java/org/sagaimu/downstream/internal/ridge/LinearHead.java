package org.sagaimu.downstream.internal.ridge;

import java.util.stream.DoubleStream;
import org.sagaimu.pretrain.internal.feature.Smoothing;
import org.sagaimu.pretrain.internal.feature.Whitening;
import org.sagaimu.spi.Head;
import org.sagaimu.spi.Tensor;

/**
 * The layer that holds a {@link RidgeHead}. Choosing it in the settings has its weights fitted in closed form.
 *
 * @param epochs how many passes over the labels fine-tuning then takes, if there are many; 0 for none
 * @param learningRate of that fine-tuning, for the whole network
 * @param penalty on the squared weights
 * @param shrinkage of the {@link Whitening}; with less, quiet directions count for more
 * @param embeddingShare of the whitened variance; the handcrafted features have the rest
 * @param pseudoLabelWeight as how many labels all pseudo-labels together count
 * @param smoothing the bandwidth of the {@link Smoothing} that pseudo-labels are found after
 */
public record LinearHead(
        int epochs,
        double learningRate,
        double penalty,
        double shrinkage,
        double embeddingShare,
        double pseudoLabelWeight,
        double smoothing)
        implements Head {
    /** Its name, and the table of its options in the settings. */
    public static final String NAME = "ridge";

    /** Checks the options. */
    public LinearHead {
        if (epochs < 0 || epochs > 100_000 || !(learningRate > 0)) {
            throw new IllegalArgumentException("the epochs are from 0 to 100,000, and the learning rate is above zero");
        } else if (!(embeddingShare >= 0 && embeddingShare <= 1)) {
            throw new IllegalArgumentException("the embedding's share is from 0 to 1");
        } else if (!DoubleStream.of(penalty, shrinkage, pseudoLabelWeight, smoothing)
                .allMatch(value -> value >= 1e-4 && value <= 1e6)) {
            throw new IllegalArgumentException(
                    "the penalty, the shrinkage, the pseudo-labels' weight and the smoothing are from 0.0001 to 1,000,000");
        }
    }

    /** The default options. */
    public LinearHead() {
        this(4, 0.0005, RidgeHead.PENALTY, Whitening.SHRINKAGE, 0.5, 300, Smoothing.BANDWIDTH);
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Tensor logits(Tensor embedding, int classes) {
        return (embedding.steps() == 1 ? embedding : embedding.mean()).linear("out", classes);
    }
}
