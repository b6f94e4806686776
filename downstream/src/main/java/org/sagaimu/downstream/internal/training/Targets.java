package org.sagaimu.downstream.internal.training;

import java.util.Arrays;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.neural.Classification;

/** Windows, and for each the target {@code [class]} that fine-tuning learns. */
record Targets(int[] windows, float[][] probabilities) {
    /** The same targets with so many times their weight. */
    Targets times(float factor) {
        return new Targets(
                windows,
                Arrays.stream(probabilities)
                        .map(target -> Vectors.scaled(factor, target))
                        .toArray(float[][]::new));
    }

    static Targets of(Labelled labelled, FinetuneOptions settings) {
        return new Targets(
                labelled.windows(),
                Classification.targets(
                        labelled.labels(), labelled.classes(), settings.labelSmoothing(), settings.balance()));
    }
}
