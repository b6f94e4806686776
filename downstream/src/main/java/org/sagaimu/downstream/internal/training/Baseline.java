package org.sagaimu.downstream.internal.training;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.downstream.internal.Classifier;
import org.sagaimu.downstream.internal.TrainingSet;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pretrain.internal.PretrainedBackbone;

/** A classical method, which has no backbone and no epochs. */
public record Baseline(BiFunction<TrainingSet, Progress, Classifier> method) implements Learner {
    @Override
    public Fit fit(TrainingSet set, @Nullable PretrainedBackbone backbone, @Nullable Path checkpoint, Machine machine) {
        Classifier classifier = method.apply(set, machine.progress());
        return new Fit(
                classifier,
                List.of(),
                List.of("Fitting: " + classifier.kind() + " on "
                        + set.labelled().size() + " labelled windows."));
    }
}
