package org.sagaimu.api.internal.jobs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sagaimu.api.internal.report.Answer;
import org.sagaimu.api.internal.report.CurveReport;
import org.sagaimu.api.internal.report.Page;
import org.sagaimu.api.internal.report.Reliabilities;
import org.sagaimu.api.internal.report.RunReport;
import org.sagaimu.api.internal.report.Scorecard;
import org.sagaimu.api.internal.report.UserTable;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.data.internal.Split;
import org.sagaimu.data.internal.SplitBy;
import org.sagaimu.downstream.internal.TrainingSet;
import org.sagaimu.downstream.internal.hierarchy.NetworkSize;
import org.sagaimu.downstream.internal.metrics.Metrics;
import org.sagaimu.downstream.internal.metrics.Ranking;
import org.sagaimu.downstream.internal.model.Exemplars;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Calibration;
import org.sagaimu.pipeline.internal.Evaluation;
import org.sagaimu.pipeline.internal.Leaks;
import org.sagaimu.pipeline.internal.Pipeline;
import org.sagaimu.pipeline.internal.Plan;
import org.sagaimu.pipeline.internal.settings.ClassifierKind;
import org.sagaimu.pipeline.internal.settings.ScoredPart;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pipeline.internal.text.Json;
import org.sagaimu.pipeline.internal.text.Toml;
import org.sagaimu.pipeline.internal.tuning.Tuner;

/**
 * Writes the files of a trained run: the model first, then its scores, and the report last.
 *
 * @param remarks about the data, which join the warnings
 * @param searchLabels how many validation labels chose the settings
 */
record RunResults(Pipeline.Trained trained, List<String> remarks, int searchLabels) {
    private static final int EXEMPLAR_CANDIDATES = 500;

    RunSummary write(OutputFolder out, Machine machine, Consumer<Page> opening, Consumer<Page> extraSection) {
        Plan plan = trained.plan();
        if (trained.backbone() != null) {
            trained.backbone().write(out.file(OutputFolder.BACKBONE));
            new CurveReport(trained.backbone().curves()).write(out.file(OutputFolder.CURVES));
        }
        trained.model().write(out.file(OutputFolder.MODEL));
        Optional<Evaluation.Result> raw = trained.score(machine);
        Optional<Calibration> calibration = Calibration.of(trained, raw, machine);
        withExemplars(calibration.map(Calibration::model).orElse(trained.model()), machine)
                .write(out.file(OutputFolder.MODEL));
        Optional<Reliabilities> reliabilities = calibration.flatMap(
                calibrated -> raw.map(scored -> new Reliabilities(calibrated.temperature(), scored.predictions())));
        Optional<Evaluation.Result> result = raw.map(scored -> calibration
                .map(calibrated ->
                        new Evaluation.Result(calibrated.temperature().apply(scored.predictions()), scored.intervals()))
                .orElse(scored));
        List<String> steps = new ArrayList<>(trained.steps());
        if (plan.learner().calibrates()) {
            steps.add(calibration
                    .map(Calibration::step)
                    .orElse("Calibration: skipped, because the labels are too few to hold any out."));
        }
        List<String> warnings = warnings();
        warnings.forEach(machine.progress()::warn);
        RunMetrics metrics = metrics(
                result,
                reliabilities,
                Stream.of(remarks, warnings, plan.setup().data().summary().warnings())
                        .flatMap(List::stream)
                        .toList());
        AtomicFiles.write(out.file(OutputFolder.METRICS), Json.pretty(metrics));
        Page page = new Page("Saga: " + plan.settings().task());
        opening.accept(page);
        report(page, metrics, result, steps);
        reliabilities.ifPresent(both -> both.addTo(page));
        extraSection.accept(page);
        RunReport.addTraining(
                page,
                plan.setup(),
                trained.backbone(),
                trained.losses(),
                machine.engine(plan.settings().engine()));
        page.write(out.file(OutputFolder.REPORT), machine.progress());
        return new RunSummary(metrics, steps);
    }

    /** The labelled windows are among the candidates, so that a rare class has some. */
    private Model withExemplars(Model model, Machine machine) {
        TrainingSet set = trained.plan().training();
        int[] candidates = Stream.of(set.labelled().windows(), set.pool())
                .flatMapToInt(windows -> Arrays.stream(Split.evenSample(windows, EXEMPLAR_CANDIDATES)))
                .distinct()
                .sorted()
                .toArray();
        return Exemplars.of(
                        model,
                        set.data().windows(candidates),
                        machine.engine(trained.plan().settings().engine()))
                .map(model::with)
                .orElse(model);
    }

    private List<String> warnings() {
        Plan plan = trained.plan();
        List<String> warnings = new ArrayList<>(Leaks.throughSplit(plan.setup()));
        warnings.addAll(Leaks.throughFiles(plan));
        warnings.addAll(plan.warnings());
        if (plan.teacher() != null) {
            warnings.add("The model also learned from a teacher, whose own labels are not counted here.");
        }
        if (searchLabels > 0 && plan.setup().splitsBy(SplitBy.NONE)) {
            warnings.add(Tuner.SAME_FOLDS);
        }
        List<NetworkSize> levels = trained.model().levels();
        if (trained.model().hierarchical()
                && levels.get(0).parameters() > plan.settings().hierarchy().budget()) {
            warnings.add("The low level has " + levels.get(0).parameters() + " parameters, over hierarchy.budget.");
        }
        return warnings;
    }

    private RunMetrics metrics(
            Optional<Evaluation.Result> result, Optional<Reliabilities> reliabilities, List<String> warnings) {
        Plan plan = trained.plan();
        Settings settings = plan.settings();
        Metrics scores = result.map(scored -> scored.predictions().metrics()).orElse(null);
        boolean crossValidated = plan.setup().splitsBy(SplitBy.NONE);
        boolean onValidation = !crossValidated && settings.score() == ScoredPart.VALIDATION;
        List<Ranking.Score> zeroShot = result.filter(scored -> settings.classifier() == ClassifierKind.PROTOTYPES)
                .map(scored -> Ranking.bootstrap(scored.predictions(), settings.seed()))
                .orElse(List.of());
        return new RunMetrics(
                plan.labels(),
                onValidation
                        ? plan.evaluation().scored().size()
                        : Math.max(searchLabels, plan.training().validationLabels()),
                plan.evaluation().explanation(),
                crossValidated || onValidation ? null : scores,
                onValidation ? scores : null,
                crossValidated ? scores : null,
                result.map(Evaluation.Result::intervals).orElse(Map.of()),
                reliabilities
                        .map(both -> new RunMetrics.CalibrationScores(
                                both.temperature(),
                                both.before().error(),
                                both.after().error()))
                        .orElse(null),
                null,
                zeroShot,
                trained.model().levels(),
                warnings);
    }

    private void report(Page page, RunMetrics metrics, Optional<Evaluation.Result> result, List<String> steps) {
        Plan plan = trained.plan();
        Settings settings = plan.settings();
        page.answer(metrics.scores()
                        .map(scores -> Answer.of(
                                scores,
                                metrics.intervals().get("macro_f1"),
                                plan.evaluation().scored(),
                                settings.task()))
                        .orElseGet(Answer::unscored))
                .warnings(metrics.warnings());
        page.heading(
                        plan.setup().splitsBy(SplitBy.NONE)
                                ? "Cross-validated scores"
                                : "Scores on the " + Toml.spelling(settings.score()) + " part")
                .paragraph(metrics.evaluation());
        result.ifPresent(scored -> {
            new Scorecard(scored.predictions().metrics(), scored.intervals()).addTo(page);
            UserTable.addTo(page, plan.evaluation().scored(), scored.predictions());
        });
        if (!metrics.zeroShot().isEmpty()) {
            page.heading("Zero-shot")
                    .paragraph("The labels name prototype clips, and no window was trained on one.")
                    .table(Scorecard.ranking(metrics.zeroShot()));
        }
        if (!metrics.levels().isEmpty()) {
            page.heading("Size").table(Scorecard.levels(metrics.levels()));
        }
        page.heading("Steps")
                .paragraph(RunReport.describeData(plan.setup()) + " The method " + settings.method() + " used "
                        + metrics.labelledWindows() + " training labels and " + metrics.validationLabels()
                        + " validation labels."
                        + (plan.training()
                                        .data()
                                        .isAppended(plan.training().data().size() - 1)
                                ? " A label is counted as a window. Each labelled interval gives several that overlap, so there can be more labels than the recordings have windows."
                                : ""));
        steps.forEach(page::paragraph);
    }
}
