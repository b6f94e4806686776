package org.sagaimu.pipeline.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.internal.GapFilling;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.downstream.internal.TrainingSet;
import org.sagaimu.downstream.internal.model.InputRange;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.training.Learner;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pretrain.internal.BackboneCache;
import org.sagaimu.pretrain.internal.PretrainedBackbone;

/** Pretrains, fits and scores a prepared run. Training, searches, grids and clusters all run this. */
public final class Pipeline {
    private Pipeline() {}

    /**
     * The backbone that a run starts from.
     *
     * @param step says where it came from; empty if there is none
     */
    public record Start(@Nullable PretrainedBackbone backbone, Optional<String> step) {
        /** The backbone of a setup. {@code pretrained} is asked only if the settings pretrain one. */
        public static Start of(Setup setup, Supplier<PretrainedBackbone> pretrained) {
            if (setup.givenBackbone() != null) {
                return new Start(
                        setup.givenBackbone(),
                        Optional.of("Pretraining: skipped, because the "
                                + Provenances.asRun(setup).pretrain().backbone() + " backbone in "
                                + Path.of(setup.settings().pretrain().file()).getFileName() + " was given."));
            }
            return setup.pretraining()
                    .map(pretraining ->
                            new Start(pretrained.get(), Optional.of("Pretraining: " + pretraining.describe() + ".")))
                    .orElse(new Start(null, Optional.empty()));
        }

        /** The backbone of a setup, from a cache or into it. */
        public static Start cached(Setup setup, BackboneCache cache, Machine machine) {
            return of(setup, () -> cache.get(BackboneKey.of(setup), checkpoint -> setup.pretrain(checkpoint, machine)));
        }
    }

    /**
     * A trained model.
     *
     * @param losses the mean loss of each epoch of fine-tuning
     * @param steps what was done and what was skipped, as sentences
     */
    public record Trained(
            Plan plan, @Nullable PretrainedBackbone backbone, Model model, List<Double> losses, List<String> steps) {
        /** The same method on the same backbone, fitted to other labels. */
        Model refit(TrainingSet set, Machine machine) {
            Learner.Fit fit =
                    plan.learner().fit(set, backbone, null, new Machine(machine.threads(), Progress.silent()));
            return model.refitted(fit.classifier(), null, fit.decoder());
        }

        /** Scores the model, or cross-validates its method. Empty if the labels are too few. */
        public Optional<Evaluation.Result> score(Machine machine) {
            if (!plan.isScored()) {
                return Optional.empty();
            }

            return Optional.of(plan.evaluation()
                    .score(
                            model,
                            set -> refit(set, machine),
                            machine.engine(plan.settings().engine()),
                            machine.progress()));
        }
    }

    /** Fits the model. With a checkpoint file, it resumes from that after a kill. */
    public static Trained train(Plan plan, Start start, @Nullable Path checkpoint, Machine machine) {
        Setup setup = plan.setup();
        Learner.Fit fit = plan.learner().fit(plan.training(), start.backbone, checkpoint, machine);
        Windowing read = setup.data().windowing();
        Windowing windowing = read.withFilling(
                new GapFilling(read.filling().maxGapS(), setup.settings().learnsFromMaskedCopies()));
        Model model = new Model(
                fit.decoder() == null ? windowing : TimeScale.dense(windowing),
                plan.track().classes(),
                fit.classifier(),
                InputRange.of(setup.data(), setup.split().train()),
                Provenances.ofModel(setup),
                null,
                null,
                fit.decoder(),
                null);
        return new Trained(
                plan,
                start.backbone,
                model,
                fit.losses(),
                Stream.of(start.step.stream(), fit.steps().stream(), timelineStep(model))
                        .flatMap(Function.identity())
                        .toList());
    }

    private static Stream<String> timelineStep(Model model) {
        Windowing windowing = model.windowing();
        return Stream.ofNullable(model.decoder())
                .map(decoder -> String.format(
                        Locale.ROOT,
                        "Timeline: a window of %.1f s every %.2f s, decoded into bouts with a lag of %.1f s.%s",
                        windowing.durationS(),
                        windowing.strideS(),
                        decoder.lagRows(windowing.strideS()) * windowing.strideS(),
                        decoder.background() < 0
                                ? ""
                                : " The background is " + model.classes().get(decoder.background()) + "."));
    }
}
