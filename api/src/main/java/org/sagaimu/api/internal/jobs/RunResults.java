package org.sagaimu.api.internal.jobs;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.Json;
import org.sagaimu.api.internal.pipeline.Learner;
import org.sagaimu.api.internal.pipeline.Scoring;
import org.sagaimu.api.internal.pipeline.Setup;
import org.sagaimu.api.internal.progress.Progress;
import org.sagaimu.api.internal.report.Page;
import org.sagaimu.api.internal.report.RunReport;
import org.sagaimu.api.internal.report.Scorecard;
import org.sagaimu.api.internal.report.UserTable;
import org.sagaimu.api.internal.settings.Settings;
import org.sagaimu.api.internal.settings.Toml;
import org.sagaimu.data.internal.AtomicFiles;
import org.sagaimu.downstream.internal.hierarchy.NetworkSize;
import org.sagaimu.downstream.internal.metrics.Metrics;
import org.sagaimu.downstream.internal.metrics.Predictions;
import org.sagaimu.downstream.internal.metrics.Ranking;
import org.sagaimu.downstream.internal.model.Backbone;
import org.sagaimu.nn.internal.engine.Engine;

/**
 * Scores a finished model, once, and writes the files of its run.
 *
 * @param remarks about the data, which join the warnings
 * @param searchLabels how many validation labels chose the settings
 */
record RunResults(
        Setup setup,
        @Nullable Backbone backbone,
        Learner.Learned learned,
        List<String> teacherCaveats,
        List<String> remarks,
        int searchLabels) {
    RunMetrics write(OutputFolder out, Engine engine, Progress progress, Consumer<Page> extraSection) {
        Settings settings = setup.settings();
        if (backbone != null) {
            backbone.write(out.file(OutputFolder.BACKBONE));
        }
        learned.model().write(out.file(OutputFolder.MODEL));

        Predictions predictions = Scoring.predictions(learned.model(), setup.scored(), setup.track(), engine);
        Metrics scores = predictions.metrics();
        List<NetworkSize> levels = learned.model().levels();
        List<Ranking.Score> zeroShot = settings.classifier() == Settings.ClassifierKind.PROTOTYPES
                ? Ranking.bootstrap(predictions, settings.seed())
                : List.of();
        List<String> caveats = new ArrayList<>(setup.caveats(backbone));
        caveats.addAll(teacherCaveats);
        if (levels.size() > 1
                && levels.get(0).parameters() > settings.hierarchy().budget()) {
            caveats.add("The low level has " + levels.get(0).parameters() + " parameters, over hierarchy.budget.");
        }
        caveats.forEach(caveat -> progress.note("Warning: " + caveat));
        List<String> warnings = Stream.of(
                        remarks, caveats, setup.data().summary().warnings())
                .flatMap(List::stream)
                .toList();
        int labels = setup.labelled().size();
        RunMetrics metrics = settings.score() == Settings.Part.TEST
                ? new RunMetrics(labels, searchLabels, scores, null, null, zeroShot, levels, warnings)
                : new RunMetrics(labels, scores.windows(), null, scores, null, zeroShot, levels, warnings);

        Page page = new Page("Saga: " + settings.task())
                .paragraph(RunReport.describeData(setup) + " The method " + settings.method() + " used " + labels
                        + " training labels and " + metrics.validationLabels() + " validation labels.")
                .warnings(warnings)
                .heading("Scores on the " + Toml.spelling(settings.score()) + " part");
        new Scorecard(scores).addTo(page);
        UserTable.addTo(page, setup.scored(), predictions);
        if (!zeroShot.isEmpty()) {
            page.heading("Zero-shot")
                    .paragraph("The labels name prototype clips, and no window was trained on one.")
                    .table(Scorecard.ranking(zeroShot));
        }
        if (!levels.isEmpty()) {
            page.heading("Size").table(Scorecard.levels(levels));
        }
        extraSection.accept(page);
        RunReport.addTraining(page, setup, backbone, learned.losses(), engine);
        AtomicFiles.write(out.file(OutputFolder.METRICS), Json.pretty(metrics));
        AtomicFiles.write(out.file(OutputFolder.REPORT), page.html());
        return metrics;
    }
}
