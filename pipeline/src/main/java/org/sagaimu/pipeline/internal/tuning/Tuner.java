package org.sagaimu.pipeline.internal.tuning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.signal.Quantiles;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Plan;
import org.sagaimu.pipeline.internal.Planner;
import org.sagaimu.pipeline.internal.measure.Workers;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pretrain.internal.BackboneCache;

/** One search, as stages that each choose some settings. Trials see the validation labels and never the test labels. */
public final class Tuner {
    /** The warning for a search without a split. */
    public static final String SAME_FOLDS =
            "The search chose its winner on the same folds that score it, so the scores are somewhat too high.";

    private static final int MIN_LABELS_PER_CLASS = 5;

    /** Why a search keeps the defaults, whatever its trials score. */
    public static final String TOO_FEW_LABELS = "Most classes have under " + MIN_LABELS_PER_CLASS
            + " labels to score trials on. That is too few to choose by, so the search keeps the default settings. Label more, or use train.";

    static final String PLACE = "the search";

    private final Plan run;
    private final List<SearchStage> stages = new ArrayList<>();
    private final int validationLabels;
    private final boolean canChoose;

    /**
     * What a search found.
     *
     * @param best the run with the settings that the stages chose
     * @param couldChoose false if the validation labels were too few, and the defaults stayed for that reason
     */
    public record Result(List<Outcome> stages, Plan best, int validationLabels, boolean couldChoose) {}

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
        boolean varies = !(kind == SearchKind.WHOLE_RUNS ? plan : plan.withInvariances(settings, kind))
                .dimensions(settings)
                .isEmpty();
        if (!varies && !kind.hasHead()) {
            throw new BadInputException(
                    "search",
                    "these settings have no weights to search",
                    "Use --method saga without a backbone file, or name a setting with --vary");
        }
        Plan validation = Planner.scoredOnValidation(shared).requireScore();
        validationLabels = validation.evaluation().scored().size();
        canChoose = kind != SearchKind.FULL || labelsPerClass(validation) >= MIN_LABELS_PER_CLASS;
        if (kind == SearchKind.FULL && ScaleSearch.suits(validation)) {
            stages.add(new ScaleSearch(validation));
        }
        if (varies) {
            stages.add(
                    kind == SearchKind.WHOLE_RUNS
                            ? new WholeRunSearch(validation, plan)
                            : new PretrainingSearch(validation, plan, kind));
        }
        if (kind.hasHead()) {
            stages.add(new HeadSearch(
                    run.equals(shared)
                            ? validation
                            : Planner.scoredOnValidation(run).requireScore(),
                    plan,
                    kind));
        }
    }

    /** The median over the classes of the scored labels. The windows of one interval of a timeline count once. */
    private static double labelsPerClass(Plan validation) {
        Labelled scored = validation.evaluation().scored();
        int[] windows = scored.windows();
        int[] labels = scored.labels();
        int[] counts = new int[scored.classes()];
        for (int i = 0; i < windows.length; i++) {
            boolean continues = validation.timed() != null
                    && i > 0
                    && labels[i] == labels[i - 1]
                    && windows[i] == windows[i - 1] + 1
                    && scored.data().recording(windows[i - 1]) == scored.data().recording(windows[i]);
            counts[labels[i]] += continues ? 0 : 1;
        }
        return Quantiles.median(Arrays.stream(counts).filter(count -> count > 0).asDoubleStream());
    }

    /** What all its trials cost, in whole runs. */
    public double cost() {
        return stages.stream().mapToDouble(SearchStage::cost).sum();
    }

    /** Runs the trials that the journals do not have yet. */
    public Result run(Journals journals, BackboneCache cache, Workers workers, Machine machine) {
        List<Outcome> outcomes = new ArrayList<>();
        Settings best = run.settings();
        if (!canChoose) {
            machine.progress().warn(TOO_FEW_LABELS);
        }
        for (SearchStage stage : stages) {
            Outcome found =
                    stage.run(outcomes.stream().map(Outcome::winner).toList(), journals, cache, workers, machine);
            Outcome outcome = canChoose ? found : found.keepingDefaults();
            outcomes.add(outcome);
            best = best.with(outcome.winner().settings(), PLACE);
        }
        return new Result(outcomes, run.with(best), validationLabels, canChoose);
    }
}
