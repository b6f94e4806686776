package org.sagaimu.pipeline.internal.tuning;

import java.util.ArrayList;
import java.util.List;
import org.sagaimu.data.BadInputException;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Plan;
import org.sagaimu.pipeline.internal.Planner;
import org.sagaimu.pipeline.internal.measure.Workers;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pretrain.internal.BackboneCache;
import org.sagaimu.search.internal.Trial;

/** One search, as stages that each choose some settings. Trials see the validation labels and never the test labels. */
public final class Tuner {
    /** The warning for a search without a split. */
    public static final String SAME_FOLDS =
            "The search chose its winner on the same folds that score it, so the scores are somewhat too high.";

    static final String PLACE = "the search";

    private final Plan run;
    private final List<SearchStage> stages = new ArrayList<>();
    private final int validationLabels;

    /**
     * What a search found.
     *
     * @param best the run with the settings that the stages chose
     */
    public record Result(List<Outcome> stages, Plan best, int validationLabels) {}

    /**
     * Refuses a search that has nothing to vary, or no labels to score its trials on.
     *
     * @param shared the run whose labels score all trials but the head's; runs that differ in their number of labels can
     *     share those trials
     * @param kind one that {@link SearchPlan#kind} allows for these runs
     */
    public Tuner(Plan run, Plan shared, SearchPlan plan, SearchKind kind) {
        this.run = run;
        Settings settings = shared.settings();
        boolean varies = !(kind == SearchKind.WHOLE_RUNS ? plan : plan.withInvariances(settings))
                .dimensions(settings)
                .isEmpty();
        if (!varies && kind != SearchKind.RUNGS_THEN_HEAD) {
            throw new BadInputException(
                    "search",
                    "these settings have no weights to search",
                    "Use --method saga without a backbone file, or name a setting with --vary");
        }
        Plan validation = Planner.scoredOnValidation(shared).requireScore();
        validationLabels = validation.evaluation().scored().size();
        if (varies) {
            stages.add(
                    kind == SearchKind.WHOLE_RUNS
                            ? new WholeRunSearch(validation, plan)
                            : new PretrainingSearch(validation, plan));
        }
        if (kind == SearchKind.RUNGS_THEN_HEAD) {
            stages.add(new HeadSearch(
                    run.equals(shared)
                            ? validation
                            : Planner.scoredOnValidation(run).requireScore(),
                    plan));
        }
    }

    /** What all its trials cost, in whole runs. */
    public double cost() {
        return stages.stream().mapToDouble(SearchStage::cost).sum();
    }

    /** Runs the trials that the journals do not have yet. */
    public Result run(Journals journals, BackboneCache cache, Workers workers, Machine machine) {
        List<Outcome> outcomes = new ArrayList<>();
        Settings best = run.settings();
        Trial earlier = null;
        for (SearchStage stage : stages) {
            Outcome outcome = stage.run(earlier, journals, cache, workers, machine);
            outcomes.add(outcome);
            earlier = outcome.winner();
            best = best.with(earlier.settings(), PLACE);
        }
        return new Result(outcomes, run.with(best), validationLabels);
    }
}
