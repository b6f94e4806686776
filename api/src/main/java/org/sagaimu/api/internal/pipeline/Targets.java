package org.sagaimu.api.internal.pipeline;

import org.sagaimu.api.internal.settings.Settings;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.neural.Classification;

/** Windows, and for each the target {@code [class]} that fine-tuning learns. */
record Targets(int[] windows, float[][] targets) {
    static Targets of(Labelled labelled, Settings.Finetuning settings) {
        return new Targets(
                labelled.windows(),
                Classification.targets(
                        labelled.labels(), labelled.classes(), settings.labelSmoothing(), settings.balance()));
    }
}
