package org.sagaimu.downstream.internal.training;

import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.downstream.internal.TrainingSet;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pretrain.internal.PretrainedBackbone;

/**
 * A classical method that also learns from pseudo-labels. They are made as the default recipe makes its own, from the
 * handcrafted features alone.
 */
public record SelfTrainedBaseline(Baseline baseline, PseudoLabeller labeller, String engine) implements Learner {
    @Override
    public Fit fit(TrainingSet set, @Nullable PretrainedBackbone backbone, @Nullable Path checkpoint, Machine machine) {

        Optional<String> skipReason = labeller.skipReason(set);
        PseudoLabeller.Extended extended = skipReason.isEmpty()
                ? labeller.extended(set, machine.engine(engine))
                : new PseudoLabeller.Extended(set.labelled(), 0);
        Fit fit = baseline.fit(
                new TrainingSet(extended.windows(), set.windows(), set.pool(), set.heldOut()),
                backbone,
                checkpoint,
                machine);
        String step = PseudoLabeller.step(skipReason, extended.pseudoLabels());
        return new Fit(
                fit.classifier(),
                fit.losses(),
                Stream.concat(Stream.of(step), fit.steps().stream()).toList());
    }

    @Override
    public boolean selfTrains(TrainingSet set) {
        return labeller.skipReason(set).isEmpty();
    }
}
