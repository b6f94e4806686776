package org.sagaimu.api.internal.jobs;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.report.SearchReport;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.Pipeline;
import org.sagaimu.pipeline.internal.Plan;
import org.sagaimu.pipeline.internal.Planner;
import org.sagaimu.pipeline.internal.Provenances;
import org.sagaimu.pipeline.internal.measure.Workers;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pipeline.internal.text.Toml;
import org.sagaimu.pipeline.internal.tuning.Journals;
import org.sagaimu.pipeline.internal.tuning.SearchKind;
import org.sagaimu.pipeline.internal.tuning.SearchPlan;
import org.sagaimu.pipeline.internal.tuning.Tuner;
import org.sagaimu.pretrain.internal.BackboneCache;

/** The weight search, and then the run with the winning settings. */
public final class SearchJob {
    /** The search, and the run of its winner. */
    public record Result(Tuner.Result search, RunSummary winner) {}

    private SearchJob() {}

    /** Runs or resumes a search in a folder. Without a {@code cacheFolder}, the trials' backbones are kept there too. */
    public static Result run(
            Input input,
            Settings given,
            SearchPlan search,
            OutputFolder.Target target,
            @Nullable Path cacheFolder,
            Workers workers,
            Machine machine) {
        Settings settings = target.resuming(OutputFolder.CAMPAIGN, given);
        Dataset data = input.read(settings, machine.progress());
        // The default split serves a search only if its validation part has labels too.
        Plan plan = Planner.withDefaultSplit(settings, chosen -> {
                    Plan prepared = Planner.prepare(input, data, chosen);
                    Planner.scoredOnValidation(prepared);
                    return prepared;
                })
                .requireRunnable();
        SearchKind kind = search.kind(plan, storedKind(target));
        Tuner tuner = new Tuner(plan, plan, search, kind);
        // An engine that cannot start is refused before anything is written.
        machine.engine(settings.engine());
        try (OutputFolder out =
                OutputFolder.claimStudy(target.reading(plan.setup().files()), search.description(plan, kind))) {
            BackboneCache cache = BackboneCache.in(cacheFolder, target.folder());
            Tuner.Result outcome = tuner.run(Journals.beside(out.file(OutputFolder.TRIALS)), cache, workers, machine);
            Plan best = outcome.best();
            Pipeline.Trained trained =
                    Pipeline.train(best, Pipeline.Start.cached(best.setup(), cache, machine), null, machine);
            AtomicFiles.write(
                    out.file(OutputFolder.SETTINGS),
                    Provenances.asRun(best.setup()).toml());
            RunSummary summary = new RunResults(trained, List.of(), outcome.validationLabels())
                    .write(
                            out,
                            machine,
                            page -> page.answer(SearchReport.answer(outcome)),
                            page -> SearchReport.of(outcome).forEach(stage -> stage.addTo(page)));
            out.finish();
            return new Result(outcome, summary);
        }
    }

    /** The kind of the search that the folder holds, which it keeps. Otherwise the fullest. */
    private static SearchKind storedKind(OutputFolder.Target target) {
        Path file = target.folder().resolve(OutputFolder.CAMPAIGN);
        return target.overwrite() || !Files.isRegularFile(file)
                ? SearchKind.FULL
                : SearchKind.of(Toml.parse(file.toString(), Toml.text(file)));
    }
}
