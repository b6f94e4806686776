package org.sagaimu.experiments.internal.jobs;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.sagaimu.data.internal.AtomicFiles;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.metrics.Metrics;
import org.sagaimu.downstream.internal.model.Backbone;
import org.sagaimu.experiments.internal.Json;
import org.sagaimu.experiments.internal.report.Page;
import org.sagaimu.experiments.internal.report.RunReport;
import org.sagaimu.experiments.internal.report.Scorecard;
import org.sagaimu.experiments.internal.settings.Settings;
import org.sagaimu.experiments.internal.settings.Toml;
import org.sagaimu.experiments.internal.training.Learner;
import org.sagaimu.experiments.internal.training.Machine;
import org.sagaimu.experiments.internal.training.Pretrainer;
import org.sagaimu.experiments.internal.training.Scoring;
import org.sagaimu.experiments.internal.training.Setup;
import org.sagaimu.nn.internal.engine.Engine;

/** The main job: pretrain, fine-tune, score and report. */
public final class TrainJob {
    private TrainJob() {}

    public static RunMetrics run(Path data, Settings settings, OutputFolder.Target target, Machine machine) {
        return run(Setup.of(Setup.read(data, settings, machine.progress()), settings), List.of(), target, machine);
    }

    /** The {@code remarks} about the data join the warnings in the report. */
    static RunMetrics run(Setup setup, List<String> remarks, OutputFolder.Target target, Machine machine) {
        Settings settings = setup.settings();
        // Asked for first, so that a split without labels is refused before the long wait and not after it.
        Labelled labelled = setup.labelled();
        Labelled scored = setup.scored();
        Engine engine = machine.engine(settings.engine());
        try (OutputFolder out = OutputFolder.claim(target, setup)) {
            Backbone backbone = Pretrainer.backbone(setup, machine, out.file(OutputFolder.BACKBONE));
            if (backbone != null && !settings.pretrain().file().isEmpty()) {
                backbone.write(out.file(OutputFolder.BACKBONE));
            }
            Learner.Learned learned =
                    Learner.learn(setup, backbone, machine, Pretrainer.checkpointOf(out.file(OutputFolder.MODEL)));
            learned.model().write(out.file(OutputFolder.MODEL));

            Metrics scores = Scoring.score(learned.model(), scored, setup.track(), engine);
            List<String> caveats = setup.caveats(backbone);
            caveats.forEach(caveat -> machine.progress().note("Warning: " + caveat));
            List<String> warnings = Stream.of(
                            remarks, caveats, setup.data().summary().warnings())
                    .flatMap(List::stream)
                    .toList();
            RunMetrics metrics = settings.score() == Settings.Part.TEST
                    ? new RunMetrics(labelled.size(), 0, scores, null, warnings)
                    : new RunMetrics(labelled.size(), scored.size(), null, scores, warnings);

            Page page = new Page("Saga: " + settings.task())
                    .paragraph(RunReport.describeData(setup) + " The method " + settings.method() + " used "
                            + labelled.size() + " training labels and " + metrics.validationLabels()
                            + " validation labels.")
                    .warnings(warnings)
                    .heading("Scores on the " + Toml.spelling(settings.score()) + " part");
            new Scorecard(scores).addTo(page);
            RunReport.addTraining(page, setup, backbone, learned.losses(), engine);
            AtomicFiles.write(out.file(OutputFolder.METRICS), Json.pretty(metrics));
            AtomicFiles.write(out.file(OutputFolder.REPORT), page.html());
            out.finish();
            return metrics;
        }
    }
}
