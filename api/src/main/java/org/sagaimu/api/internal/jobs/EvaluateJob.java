package org.sagaimu.api.internal.jobs;

import java.nio.file.Path;
import java.util.List;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Background;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.deploy.internal.Exportable;
import org.sagaimu.deploy.internal.fixed.FixedPoint;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;
import org.sagaimu.downstream.internal.metrics.Metrics;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.prediction.ModelRunner;
import org.sagaimu.downstream.internal.training.Scoring;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.Leaks;
import org.sagaimu.pipeline.internal.settings.Settings;

/** Scores a stored model on all of a dataset, read with the model's own preprocessing. */
public final class EvaluateJob {
    private EvaluateJob() {}

    public static Metrics run(
            Path modelFile, Input input, Settings settings, Quantisation quantising, Machine machine) {
        Model model = Model.read(modelFile);
        Dataset read = input.read(settings, model, machine.progress());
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
        ModelRunner.warn(model.range(), data, machine.progress());
        if (Leaks.trainedOn(model.provenance(), data)) {
            machine.progress()
                    .note(
                            "Warning: These data include the model's training windows. Its metrics.json has the score on unseen ones.");
        }
        Engine engine = machine.engine(settings.engine());
        Scoring scoring = new Scoring(labelled, data.numbers(), track);
        if (quantising.bits() == 32) {
            Metrics metrics = scoring.predictions(model, engine).metrics();
            SignCheck.warning(model, labelled, track, metrics.accuracy(), engine)
                    .ifPresent(machine.progress()::warn);
            return metrics;
        }
        Exportable exported = Exportable.read(modelFile, false);
        FixedPoint fixed =
                quantising.fixedPoint(exported, quantising.windows(exported, settings, machine.progress()), engine);
        return scoring.predictions(model, windows -> quantising.predictions(exported, fixed, windows, engine), engine)
                .metrics();
    }
}
