package org.sagaimu.experiments.internal.jobs;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.internal.AtomicFiles;
import org.sagaimu.downstream.internal.model.Backbone;
import org.sagaimu.experiments.internal.measure.Workers;
import org.sagaimu.experiments.internal.report.SearchReport;
import org.sagaimu.experiments.internal.settings.Overrides;
import org.sagaimu.experiments.internal.settings.Settings;
import org.sagaimu.experiments.internal.training.BackboneCache;
import org.sagaimu.experiments.internal.training.Learner;
import org.sagaimu.experiments.internal.training.Machine;
import org.sagaimu.experiments.internal.training.Pretrainer;
import org.sagaimu.experiments.internal.training.Setup;
import org.sagaimu.experiments.internal.training.Teacher;
import org.sagaimu.experiments.internal.tuning.SearchPlan;
import org.sagaimu.experiments.internal.tuning.Tuner;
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
