package org.sagaimu.api.internal.jobs;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.measure.Workers;
import org.sagaimu.api.internal.pipeline.BackboneCache;
import org.sagaimu.api.internal.pipeline.Learner;
import org.sagaimu.api.internal.pipeline.Machine;
import org.sagaimu.api.internal.pipeline.Pretrainer;
import org.sagaimu.api.internal.pipeline.Setup;
import org.sagaimu.api.internal.pipeline.Teacher;
import org.sagaimu.api.internal.report.SearchReport;
import org.sagaimu.api.internal.settings.Overrides;
import org.sagaimu.api.internal.settings.Settings;
import org.sagaimu.api.internal.tuning.SearchPlan;
import org.sagaimu.api.internal.tuning.Tuner;
import org.sagaimu.data.internal.AtomicFiles;
import org.sagaimu.downstream.internal.model.Backbone;
import org.sagaimu.nn.internal.engine.Engine;

/** The weight search, and then the run with the winning settings. */
public final class SearchJob {
    /** The search, and the scores of its winner. */
    public record Result(Tuner.Outcome search, RunMetrics metrics) {}

    private SearchJob() {}

    public static Result run(
            Path data,
            Overrides overrides,
            SearchPlan plan,
            OutputFolder.Target target,
            @Nullable Path cacheFolder,
            Workers workers,
            Machine machine) {
        Settings settings = overrides.resolve();
        Setup setup = Setup.of(Setup.read(data, settings, machine.progress()), settings);
        setup.requireLabels();
        Pretrainer.requireBuildable(setup);
        Teacher teacher = Teacher.of(setup);
        Tuner tuner = new Tuner(setup, overrides, plan);
        Engine engine = machine.engine(settings.engine());
        try (OutputFolder out = OutputFolder.claimCampaign(target, setup, tuner.description())) {
            BackboneCache cache = BackboneCache.in(cacheFolder, target.folder());
            Tuner.Outcome outcome = tuner.run(out.file(OutputFolder.TRIALS), cache, workers, machine);
            Setup best = tuner.setupOf(outcome.winner().settings());
            Backbone backbone = cache.backbone(best, machine);
            Learner.Learned learned = Learner.learn(best, backbone, teacher, machine, null);
            AtomicFiles.write(out.file(OutputFolder.SETTINGS), best.settings().toml());
            RunResults results = new RunResults(
                    best,
                    backbone,
                    learned,
                    teacher == null ? List.of() : teacher.caveats(best),
                    List.of(),
                    outcome.validationLabels());
            return new Result(
                    outcome, results.write(out, engine, machine.progress(), new SearchReport(outcome)::addTo));
        }
    }
}
