package org.sagaimu.pipeline.internal.tuning;

import java.util.List;
import java.util.Map;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Plan;
import org.sagaimu.pipeline.internal.measure.Run;
import org.sagaimu.pipeline.internal.measure.Workers;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pretrain.internal.BackboneCache;
import org.sagaimu.search.internal.Journal;
import org.sagaimu.search.internal.Sampler;
import org.sagaimu.search.internal.Score;
import org.sagaimu.search.internal.Space;
import org.sagaimu.search.internal.Study;
import org.sagaimu.search.internal.Trial;
import org.sagaimu.search.internal.Verdict;

/** The Saga paper's search: each trial is a whole run, and the best posterior mean wins. */
final class WholeRunSearch implements SearchStage {
    private final TrialPlans plans;
    private final SearchPlan plan;
    private final Sampler sampler;

    WholeRunSearch(Plan validation, SearchPlan plan) {
        Settings settings = validation.settings();
        plans = new TrialPlans(validation);
        this.plan = plan;
        Space space = plans.space(plan.dimensions(settings), Map.of());
        sampler = new Sampler(space, settings.seed(), plan.model(settings), space.width() + 1, 0);
    }

    @Override
    public Outcome run(List<Trial> earlier, Journals journals, BackboneCache cache, Workers workers, Machine machine) {
        Machine share = machine.sharedBy(plan.parallel());
        Journal journal = Journals.open(journals.first(), sampler.space(), 0);
        Study.Stop stop = new Study(sampler, plan.parallel())
                .run(
                        journal,
                        plan.limits(),
                        plans.evaluator(trial -> Score.of(
                                workers.measure(Run.of(trial), cache, share).macroF1())),
                        SearchStage.noting("Trial %d of " + plan.limits().trials(), machine));
        List<Trial> trials = journal.trials();
        Trial best = Journals.requireAny(sampler.ranked(trials), journal, journals.first())
                .get(0);
        return new Outcome(
                Outcome.Kind.WHOLE_RUNS, trials, List.of(), new Verdict(best, null), sampler.effects(trials), stop);
    }

    @Override
    public double cost() {
        return plan.limits().trials();
    }
}
