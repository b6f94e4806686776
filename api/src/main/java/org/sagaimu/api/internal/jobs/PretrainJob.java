package org.sagaimu.api.internal.jobs;

import java.nio.file.Path;
import java.util.List;
import org.sagaimu.api.internal.pipeline.Machine;
import org.sagaimu.api.internal.pipeline.Pretrainer;
import org.sagaimu.api.internal.pipeline.Setup;
import org.sagaimu.api.internal.report.Page;
import org.sagaimu.api.internal.report.RunReport;
import org.sagaimu.api.internal.settings.Settings;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.AtomicFiles;
import org.sagaimu.downstream.internal.model.Backbone;
import org.sagaimu.nn.internal.engine.Engine;

/** Pretraining alone, which needs no labels. */
public final class PretrainJob {
    private PretrainJob() {}

    /** Returns the backbone's file. */
    public static Path run(List<Path> data, Settings settings, OutputFolder.Target target, Machine machine) {
        if (!settings.pretrains()) {
            throw new BadInputException(
                    "pretrain",
                    "these settings pretrain nothing",
                    "Choose another --method, and name no backbone file");
        }
        Setup setup = Setup.of(
                data.stream()
                        .map(path -> Setup.read(path, settings, machine.progress()))
                        .toList(),
                settings);
        Pretrainer.requireBuildable(setup);
        Engine engine = machine.engine(settings.engine());
        try (OutputFolder out = OutputFolder.claim(target, setup)) {
            Path file = out.file(OutputFolder.BACKBONE);
            Backbone backbone = Pretrainer.backbone(setup, machine, file);
            Page page = new Page("Saga: pretraining")
                    .paragraph(
                            RunReport.describeData(setup) + " Pretraining saw the training part only, and no labels.")
                    .warnings(setup.data().summary().warnings());
            RunReport.addTraining(page, setup, backbone, List.of(), engine);
            AtomicFiles.write(out.file(OutputFolder.REPORT), page.html());
            out.finish();
            return file;
        }
    }
}
