package org.sagaimu.pipeline.internal.tuning;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Plan;
import org.sagaimu.pipeline.internal.measure.FrozenTrial;
import org.sagaimu.pipeline.internal.measure.Workers;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pretrain.internal.BackboneCache;
import org.sagaimu.search.internal.Journal;
import org.sagaimu.search.internal.Sampler;
import org.sagaimu.search.internal.Space;
import org.sagaimu.search.internal.Study;
import org.sagaimu.search.internal.SuccessiveHalving;
import org.sagaimu.search.internal.Trial;
import org.sagaimu.search.internal.Verdict;

/** Searches the settings of pretraining, with {@link FrozenTrial frozen trials} and {@link SuccessiveHalving}. */
final class PretrainingSearch implements SearchStage {
    private static final int STARTUP_TRIALS = 7;
    private static final double MIN_DISTANCE = 0.15;

    private final TrialPlans plans;
    private final SearchPlan plan;
    private final Sampler sampler;

    PretrainingSearch(Plan validation, SearchPlan plan, SearchKind kind) {
        Settings settings = validation.settings();
        plans = new TrialPlans(validation);
        this.plan = plan;
        Space space = plans.space(plan.withInvariances(settings, kind).dimensions(settings), settings.values());
        sampler = new Sampler(space, settings.seed(), plan.model(settings), STARTUP_TRIALS, MIN_DISTANCE);
    }

    @Override
    public Outcome run(List<Trial> earlier, Journals journals, BackboneCache cache, Workers workers, Machine machine) {
        Machine share = machine.sharedBy(plan.parallel());
        TrialPlans scaled = plans.after(earlier);
        IntFunction<Study.Evaluator> evaluator = rung -> scaled.evaluator(
                trial -> workers.score(new FrozenTrial(trial, SuccessiveHalving.RUNGS.get(rung)), cache, share));
        Journal first = Journals.open(journals.first(), sampler.space(), 0);
        Study.Stop stop = new Study(sampler, plan.parallel())
                .run(
                        first,
                        plan.limits(),
                        evaluator.apply(0),
                        SearchStage.noting("Trial %d of " + plan.limits().trials(), machine));
        List<Trial> trials = first.trials();
        List<Trial> ranked = Journals.requireAny(sampler.ranked(trials), first, journals.first());
        SuccessiveHalving halving = new SuccessiveHalving(sampler.space(), plan.parallel());
        List<List<Trial>> promoted = new ArrayList<>();
        for (int rung = 1; rung < SuccessiveHalving.RUNGS.size(); rung++) {
            Journal journal = Journals.open(journals.rung(rung), sampler.space(), 0);
            Consumer<Trial> note = SearchStage.noting("Rung " + (rung + 1) + ", trial %d", machine);
            ranked = Journals.requireAny(
                    halving.promote(ranked, journal, evaluator.apply(rung), note), journal, journals.rung(rung));
            promoted.add(ranked);
        }
        return new Outcome(
                Outcome.Kind.PRETRAININGS, trials, promoted, Verdict.of(ranked), sampler.effects(trials), stop);
    }

    @Override
    public double cost() {
        return SuccessiveHalving.cost(plan.limits().trials());
    }
}
