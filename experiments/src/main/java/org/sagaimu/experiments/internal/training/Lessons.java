package org.sagaimu.experiments.internal.training;

import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.neural.Classification;
import org.sagaimu.experiments.internal.settings.Settings;

/** Windows, and for each the target {@code [class]} that fine-tuning learns. */
record Lessons(int[] windows, float[][] targets) {
    static Lessons of(Labelled labelled, Settings.Finetuning settings) {
        return new Lessons(
                labelled.windows(),
                Classification.targets(
                        labelled.labels(), labelled.classes(), settings.labelSmoothing(), settings.balance()));
    }
}
