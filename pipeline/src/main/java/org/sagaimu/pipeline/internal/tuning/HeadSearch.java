package org.sagaimu.pipeline.internal.tuning;

import java.util.ArrayList;
import java.util.List;
import org.sagaimu.downstream.internal.training.ClosedForm;
import org.sagaimu.downstream.internal.training.HeadTrials;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Evaluation;
import org.sagaimu.pipeline.internal.Pipeline;
import org.sagaimu.pipeline.internal.Plan;
import org.sagaimu.pipeline.internal.measure.Jackknife;
import org.sagaimu.pipeline.internal.measure.Workers;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pretrain.internal.BackboneCache;
import org.sagaimu.search.internal.Dimension;
import org.sagaimu.search.internal.Journal;
import org.sagaimu.search.internal.Sampler;
import org.sagaimu.search.internal.Space;
import org.sagaimu.search.internal.Study;
import org.sagaimu.search.internal.Trial;
import org.sagaimu.search.internal.Verdict;

/**
 * Searches the ridge head's options on the backbone that was chosen. Its {@link HeadTrials trials} train no network, so
 * they run in this process, and the limits of the search do not apply to them.
 *
 * @param validation the run, scored on its validation labels
 */
record HeadSearch(Plan validation, SearchPlan plan, SearchKind kind) implements SearchStage {
    private static final Study.Limits LIMITS = new Study.Limits(32, Double.POSITIVE_INFINITY, 0);
    private static final int STARTUP_TRIALS = 12;
    private static final double MIN_DISTANCE = 0.15;

    /** A grid on a cluster runs hundreds of cells at once, and their vectors would not fit into the driver's memory. */
    private static final Object ONE_AT_A_TIME = new Object();

    @Override
    public Outcome run(List<Trial> earlier, Journals journals, BackboneCache cache, Workers workers, Machine machine) {
        synchronized (ONE_AT_A_TIME) {
            return search(earlier, journals, cache, machine);
        }
    }

    private Outcome search(List<Trial> earlier, Journals journals, BackboneCache cache, Machine machine) {
        TrialPlans plans = new TrialPlans(validation).after(earlier);
        Plan base = plans.validation();
        Settings settings = base.settings();
        ClosedForm learner = (ClosedForm) base.classifierLearner();
        HeadTrials heads = machine.call(() -> new HeadTrials(
                learner,
                Pipeline.Start.cached(base.setup(), cache, machine).backbone(),
                base.scoredFolds(),
                base.track(),
                machine.engine(settings.engine())));
        Space space = plans.space(dimensions(learner), settings.values());
        Sampler sampler = new Sampler(space, settings.seed(), plan.model(settings), STARTUP_TRIALS, MIN_DISTANCE);
        Journal journal = Journals.open(
                journals.head(),
                space,
                earlier.isEmpty() ? 0 : earlier.get(earlier.size() - 1).trial());
        Study.Stop stop = new Study(sampler, 1)
                .run(
                        journal,
                        LIMITS,
                        (number, values) -> machine.call(() -> Jackknife.overBlocks(
                                heads.predictions((ClosedForm) plans.of(values).classifierLearner()))),
                        SearchStage.noting("Head %d of " + LIMITS.trials(), machine));
        List<Trial> trials = journal.trials();
        Verdict verdict = Verdict.of(Journals.requireAny(sampler.ranked(trials), journal, journals.head()));
        return new Outcome(Outcome.Kind.HEADS, trials, List.of(), verdict, sampler.effects(trials), stop);
    }

    /** The options that have an effect on this run. */
    private List<Dimension> dimensions(ClosedForm learner) {
        List<Dimension> dimensions = new ArrayList<>(List.of(
                new Dimension.Real("ridge.penalty", 0.01, 3, /* log= */ true),
                new Dimension.Real("ridge.shrinkage", 0.03, 30, /* log= */ true)));
        if (learner.usesEncoder()) {
            dimensions.add(new Dimension.Real("ridge.embedding_share", 0.05, 0.95, /* log= */ false));
        }
        if (learner.selfTrains(validation.training())) {
            dimensions.add(new Dimension.Real("ridge.pseudo_label_weight", 10, 3000, /* log= */ true));
            if (kind == SearchKind.FULL) {
                dimensions.add(new Dimension.Choice("finetune.self_training", List.of("true", "false")));
            }
            if (validation.timed() == null) {
                dimensions.add(new Dimension.Real("ridge.smoothing", 0.3, 10, /* log= */ true));
            }
        }
        // Labelled intervals alone have no boundary in them, and would always favour longer bouts.
        if (kind == SearchKind.FULL
                && validation.timed() != null
                && validation.evaluation() instanceof Evaluation.HeldOut) {
            dimensions.add(new Dimension.Real("timeline.duration_scale", 0.3, 3, /* log= */ true));
        }
        return dimensions;
    }

    /** All its trials together take about as long as one pretraining of the default recipe. */
    @Override
    public double cost() {
        return 1;
    }
}
