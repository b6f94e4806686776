package org.sagaimu.downstream.internal.training;

import java.util.stream.IntStream;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.neural.Classification;
import org.sagaimu.pretrain.internal.feature.Matrices;

/** Windows, and for each the target {@code [class]} that fine-tuning learns. */
record Targets(int[] windows, float[][] probabilities) {
    /** The same targets with so many times their weight. */
    Targets times(float factor) {
        float[][] scaled = new float[windows.length][probabilities[0].length];
        IntStream.range(0, scaled.length).forEach(i -> Matrices.addScaled(factor, probabilities[i], scaled[i]));
        return new Targets(windows, scaled);
    }

    static Targets of(Labelled labelled, FinetuneOptions settings) {
        return new Targets(
                labelled.windows(),
                Classification.targets(
                        labelled.labels(), labelled.classes(), settings.labelSmoothing(), settings.balance()));
    }
}
