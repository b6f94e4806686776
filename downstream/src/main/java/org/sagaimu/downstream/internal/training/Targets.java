package org.sagaimu.downstream.internal.training;

import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.neural.Classification;

/** Windows, and for each the target {@code [class]} that fine-tuning learns. */
record Targets(int[] windows, float[][] probabilities) {
    static Targets of(Labelled labelled, FinetuneOptions settings) {
        return new Targets(
                labelled.windows(),
                Classification.targets(
                        labelled.labels(), labelled.classes(), settings.labelSmoothing(), settings.balance()));
    }
}
