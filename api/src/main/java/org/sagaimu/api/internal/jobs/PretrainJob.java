package org.sagaimu.api.internal.jobs;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.sagaimu.api.internal.report.CurveReport;
import org.sagaimu.api.internal.report.Page;
import org.sagaimu.api.internal.report.RunReport;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.Planner;
import org.sagaimu.pipeline.internal.Setup;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pretrain.internal.BackboneCache;
import org.sagaimu.pretrain.internal.PretrainedBackbone;

/** Pretraining alone, which needs no labels. */
public final class PretrainJob {
    private PretrainJob() {}

    /** Returns the backbone's file. */
    public static Path run(List<Input> inputs, Settings given, OutputFolder.Target target, Machine machine) {
        Settings settings = target.resuming(OutputFolder.SETTINGS, given);
        if (!settings.pretrains()) {
            throw new BadInputException(
                    "pretrain",
                    "these settings pretrain nothing",
                    "Choose another --method, and name no backbone file");
        }
        List<Setup> parts = new ArrayList<>();
        for (Input input : inputs) {
            Dataset data = input.read(settings, machine.progress());
            parts.add(Planner.withDefaultSplit(settings, chosen -> Setup.of(input, data, chosen)));
        }
        Setup setup = Setup.join(parts, settings);
        setup.requireRunnable();
        Engine engine = machine.engine(settings.engine());
        List<Path> read = parts.stream().flatMap(part -> part.files().stream()).toList();
        try (OutputFolder out =
                OutputFolder.claim(target.reading(read), setup.settings(), setup.fingerprintOfInputs())) {
            PretrainedBackbone backbone = BackboneCache.readOrTrain(
                    out.file(OutputFolder.BACKBONE), checkpoint -> setup.pretrain(checkpoint, machine));
            new CurveReport(backbone.curves()).write(out.file(OutputFolder.CURVES));
            Page page = new Page("Saga: pretraining")
                    .answer(List.of(
                            "The backbone is pretrained, and has no score of its own.",
                            "Falling losses and a high effective rank show that it learned something, but not that this is what your task needs.",
                            "Next, give it to saga train --backbone with a few labels."))
                    .paragraph(RunReport.describeData(setup)
                            + " Pretraining saw the training windows only, and no labels.")
                    .warnings(setup.data().summary().warnings());
            RunReport.addTraining(page, setup, backbone, List.of(), engine);
            page.write(out.file(OutputFolder.REPORT), machine.progress());
            out.finish();
            return target.folder().resolve(OutputFolder.BACKBONE);
        }
    }
}
