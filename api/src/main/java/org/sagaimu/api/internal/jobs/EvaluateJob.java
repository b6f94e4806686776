package org.sagaimu.api.internal.jobs;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Background;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.deploy.internal.Exportable;
import org.sagaimu.deploy.internal.fixed.FixedPoint;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;
import org.sagaimu.downstream.internal.metrics.AuditScores;
import org.sagaimu.downstream.internal.metrics.Metrics;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.prediction.ModelRunner;
import org.sagaimu.downstream.internal.training.Scoring;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Evaluation;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.Leaks;
import org.sagaimu.pipeline.internal.settings.Settings;

/** Scores a stored model on all of a dataset, read with the model's own preprocessing. */
public final class EvaluateJob {
    /**
     * What {@code evaluate --json} prints.
     *
     * @param metrics of the labelled windows; null if only the audit has labels
     * @param audit null without one
     * @param evaluation what the scores can and cannot show; empty if all of the time has a label
     */
    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    public record Result(
            @JsonUnwrapped @Nullable Metrics metrics,
            @Nullable AuditScores audit,
            String evaluation) {}

    private EvaluateJob() {}

    /** Scores the labelled windows, and the audit if the settings name one. */
    public static Result run(Path modelFile, Input input, Settings settings, Quantisation quantising, Machine machine) {
        Model model = Model.read(modelFile);
        boolean audited = !settings.labels().audit().isEmpty();
        Dataset data = input.read(settings.with("labels.audit", ""), model, machine.progress());
        ModelRunner.warn(model.range(), data, machine.progress());
        ModelRunner.warnOfDeadChannels(model, data, machine.progress());
        Function<List<float[]>, float[][]> classifier = classifier(modelFile, model, settings, quantising, machine);
        boolean quantised = quantising.bits() != 32;
        if (!audited) {
            return new Result(
                    metrics(model, data, input, settings, classifier, quantised, machine),
                    null,
                    Evaluation.caveat(data, data.task(settings.task()).name()));
        }
        AuditScores audit = new AuditJob(model, data, settings, machine).run(modelFile, input, classifier, quantised);
        boolean labelled = data.trackNames().contains(settings.task().toLowerCase(Locale.ROOT))
                && data.task(settings.task()).classes().stream().anyMatch(model.classes()::contains);
        return new Result(
                labelled ? metrics(model, data, input, settings, classifier, quantised, machine) : null,
                audit,
                (labelled ? "The scores of windows are of the labelled stretches alone. " : "")
                        + "The audit's estimates are of all the time in which the devices were worn, provided that its moments were drawn at random."
                        + (audit.crossFitted() == 0
                                ? ""
                                : " The model learned from " + audit.crossFitted()
                                        + " of them, so each of those was predicted by a fit that left it out."));
    }

    /** Scores the audit that the settings name, and nothing else. */
    public static AuditScores audit(Path modelFile, Input input, Settings settings, Machine machine) {
        Model model = Model.read(modelFile);
        Dataset data = input.read(settings.with("labels.audit", ""), model, Progress.silent());
        return new AuditJob(model, data, settings, machine)
                .run(modelFile, input, classifier(modelFile, model, settings, Quantisation.NONE, machine), false);
    }

    private static Function<List<float[]>, float[][]> classifier(
            Path modelFile, Model model, Settings settings, Quantisation quantising, Machine machine) {
        Engine engine = machine.engine(settings.engine());
        if (quantising.bits() == 32) {
            return windows -> model.probabilities(windows, engine);
        }
        Exportable exported = Exportable.read(modelFile, false);
        FixedPoint fixed =
                quantising.fixedPoint(exported, quantising.windows(exported, settings, machine.progress()), engine);
        return windows -> quantising.predictions(exported, fixed, windows, engine);
    }

    private static Metrics metrics(
            Model model,
            Dataset read,
            Input input,
            Settings settings,
            Function<List<float[]>, float[][]> classifier,
            boolean quantised,
            Machine machine) {
        String task = read.task(settings.task()).name();
        BoutDecoder decoder = model.decoder();
        int background = decoder == null ? -1 : decoder.background();
        Dataset data =
                background >= 0 ? Background.named(read, task, model.classes().get(background)) : read;
        LabelTrack track = background >= 0 ? data.taskWithBackground(task) : data.task(task);
        List<String> unknown = track.classes().stream()
                .filter(name -> !model.classes().contains(name))
                .toList();
        Labelled labelled = Labelled.of(data, track, data.numbers());
        if (unknown.size() == track.classes().size() || labelled.size() == 0) {
            throw new BadInputException(
                    input.place(),
                    "no window of the track " + track.name() + " has one of the model's classes " + model.classes(),
                    "Choose another --task, or name the classes as the model does");
        }
        if (!unknown.isEmpty()) {
            machine.progress()
                    .note("Warning: The model does not know the classes " + unknown
                            + ", so their windows count as errors.");
        }
        if (Leaks.trainedOn(model.provenance(), data)) {
            machine.progress()
                    .note(
                            "Warning: These data include the model's training windows. Its metrics.json has the score on unseen ones.");
        }
        Engine engine = machine.engine(settings.engine());

        Metrics metrics = new Scoring(labelled, data.numbers(), track)
                .predictions(model, classifier, engine)
                .metrics();
        if (!quantised) {
            SignCheck.warning(model, labelled, track, metrics.accuracy(), engine)
                    .ifPresent(machine.progress()::warn);
        }
        return metrics;
    }
}
