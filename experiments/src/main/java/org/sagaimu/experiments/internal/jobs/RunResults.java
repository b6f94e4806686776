package org.sagaimu.experiments.internal.jobs;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.internal.AtomicFiles;
import org.sagaimu.downstream.internal.metrics.Metrics;
import org.sagaimu.downstream.internal.model.Backbone;
import org.sagaimu.experiments.internal.Json;
import org.sagaimu.experiments.internal.progress.Progress;
import org.sagaimu.experiments.internal.report.Page;
import org.sagaimu.experiments.internal.report.RunReport;
import org.sagaimu.experiments.internal.report.Scorecard;
import org.sagaimu.experiments.internal.settings.Settings;
import org.sagaimu.experiments.internal.settings.Toml;
import org.sagaimu.experiments.internal.training.Learner;
import org.sagaimu.experiments.internal.training.Scoring;
import org.sagaimu.experiments.internal.training.Setup;
import org.sagaimu.nn.internal.engine.Engine;

/**
 * Scores a finished model, once, and writes the files of its run.
 *
 * @param remarks about the data, which join the warnings
 * @param searchLabels how many validation labels chose the settings
 */
record RunResults(
        Setup setup, @Nullable Backbone backbone, Learner.Learned learned, List<String> remarks, int searchLabels) {
    RunMetrics write(OutputFolder out, Engine engine, Progress progress, Consumer<Page> extraSection) {
        Settings settings = setup.settings();
        if (backbone != null) {
            backbone.write(out.file(OutputFolder.BACKBONE));
        }
        learned.model().write(out.file(OutputFolder.MODEL));

        Metrics scores = Scoring.score(learned.model(), setup.scored(), setup.track(), engine);
        List<String> caveats = setup.caveats(backbone);
        caveats.forEach(caveat -> progress.note("Warning: " + caveat));
        List<String> warnings = Stream.of(
                        remarks, caveats, setup.data().summary().warnings())
                .flatMap(List::stream)
                .toList();
        int labels = setup.labelled().size();
        RunMetrics metrics = settings.score() == Settings.Part.TEST
                ? new RunMetrics(labels, searchLabels, scores, null, warnings)
                : new RunMetrics(labels, scores.windows(), null, scores, warnings);

        Page page = new Page("Saga: " + settings.task())
                .paragraph(RunReport.describeData(setup) + " The method " + settings.method() + " used " + labels
                        + " training labels and " + metrics.validationLabels() + " validation labels.")
                .warnings(warnings)
                .heading("Scores on the " + Toml.spelling(settings.score()) + " part");
        new Scorecard(scores).addTo(page);
        extraSection.accept(page);
        RunReport.addTraining(page, setup, backbone, learned.losses(), engine);
        AtomicFiles.write(out.file(OutputFolder.METRICS), Json.pretty(metrics));
        AtomicFiles.write(out.file(OutputFolder.REPORT), page.html());
        return metrics;
    }
}
