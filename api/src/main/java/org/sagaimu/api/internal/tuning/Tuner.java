package org.sagaimu.api.internal.tuning;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.measure.FrozenTrial;
import org.sagaimu.api.internal.measure.Run;
import org.sagaimu.api.internal.measure.Workers;
import org.sagaimu.api.internal.pipeline.Plan;
import org.sagaimu.api.internal.pipeline.Planner;
import org.sagaimu.api.internal.settings.Settings;
import org.sagaimu.api.internal.settings.Toml;
import org.sagaimu.data.BadInputException;
import org.sagaimu.nn.internal.train.DivergedException;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pretrain.internal.BackboneCache;
import org.sagaimu.search.internal.Campaign;
import org.sagaimu.search.internal.Dimension;
import org.sagaimu.search.internal.Journal;
import org.sagaimu.search.internal.Posterior;
import org.sagaimu.search.internal.Sampler;
import org.sagaimu.search.internal.Score;
import org.sagaimu.search.internal.Space;
import org.sagaimu.search.internal.SuccessiveHalving;
import org.sagaimu.search.internal.Trial;

/**
 * One search. Trials see the validation labels and never the test labels.
 *
 * <p>Where it can, it uses {@link FrozenTrial frozen trials} and {@link SuccessiveHalving}. Otherwise each trial is a
 * whole run, and the best posterior mean wins.
 */
public final class Tuner {
    /** The format of a search whose trials are whole runs, which is all that release 0.2 had. */
    public static final int WHOLE_RUNS = 1;

    private static final int HALVING = 2;
    private static final int STARTUP_TRIALS = 7;
    private static final double LEAST_DISTANCE = 0.15;
    private static final String PLACE = "the search";

    private final Plan run;
    private final Plan validation;
    private final SearchPlan plan;
    private final boolean halving;
    private final Sampler sampler;

    /**
     * What a search found.
     *
     * @param trials all that were started, as they stood at the first rung
     * @param promoted the trials of each later rung; no rungs if the trials were whole runs
     * @param gain of the best other trial over the default settings, both trained in full
     */
    public record Outcome(
            List<Trial> trials,
            List<List<Trial>> promoted,
            Trial winner,
            @Nullable Score gain,
            List<Posterior.Effect> effects,
            Campaign.Stop stop,
            int validationLabels) {}

    /** Refuses a search that has nothing to vary, or no labels to score its trials on. */
    public Tuner(Plan run, SearchPlan plan) {
        this(run, plan, plan.suitsFrozenTrials(run.settings()));
    }

    private Tuner(Plan run, SearchPlan plan, boolean halving) {
        this.run = run;
        this.plan = plan;
        this.halving = halving;
        sampler = sampler(run.settings());
        validation = Planner.scoredOnValidation(run).requireScore();
        for (Dimension dimension : sampler.space().dimensions()) {
            if (dimension instanceof Dimension.Choice choice) {
                choice.options()
                        .forEach(option ->
                                run.settings().with(Map.of(choice.key(), TextNode.valueOf(option)), "--vary"));
            }
        }
    }

    private Sampler sampler(Settings settings) {
        Sampler.Model bayesian =
                settings.architecture().hierarchical() ? Sampler.Model.SPARSE : Sampler.Model.ISOTROPIC;
        Sampler.Model model = plan.random() ? Sampler.Model.NONE : bayesian;
        if (!halving) {
            Space space = new Space(plan.dimensions(settings), this::withinBudget, Map.of());
            return new Sampler(space, settings.seed(), model, space.width() + 1, 0);
        }
        Space space =
                new Space(plan.withInvariances(settings).dimensions(settings), this::withinBudget, settings.values());
        return new Sampler(space, settings.seed(), model, STARTUP_TRIALS, LEAST_DISTANCE);
    }

    /** The same search with whole runs as its trials, to go on with one that was started so. */
    public Tuner withWholeRuns() {
        return new Tuner(run, plan, false);
    }

    /** All that a campaign's trials depend on, as TOML. The limits are not part of it, so they may grow. */
    public String description() {
        record Description(int format, String data, int parallel, List<String> vary, JsonNode settings) {}

        return Toml.write(new Description(
                        halving ? HALVING : WHOLE_RUNS,
                        run.fingerprintOfInputs(),
                        plan.parallel(),
                        plan.vary(),
                        Toml.tree(run.settings().values())))
                + (plan.random() ? "sampler = 'random'\n" : "");
    }

    /** What all its trials cost, in whole runs. */
    public double cost() {
        int trials = plan.limits().trials();
        return halving ? SuccessiveHalving.cost(trials) : trials;
    }

    /** The journal of each rung. The first is the given one. */
    public static List<Path> journals(Path first) {
        String name = String.valueOf(first.getFileName());
        return IntStream.rangeClosed(1, SuccessiveHalving.RUNGS.size())
                .mapToObj(rung ->
                        rung == 1 ? first : first.resolveSibling(name.replace(".jsonl", "-rung" + rung + ".jsonl")))
                .toList();
    }

    /** The run that a trial's settings describe. */
    public Plan planOf(Map<String, JsonNode> settings) {
        return run.with(run.settings().with(settings, PLACE));
    }

    /** Settings that cannot be built at all pass, so that their trial says what is wrong. */
    private boolean withinBudget(Map<String, JsonNode> settings) {
        if (run.settings().architecture().parameterBudget().isEmpty()) {
            return true;
        }
        try {
            Settings trial = planOf(settings).settings();
            return trial.architecture()
                            .encoder(run.setup().data(), trial::encode)
                            .learnedCount()
                    <= trial.architecture().parameterBudget().orElse(Integer.MAX_VALUE);
        } catch (BadInputException | IllegalArgumentException unusable) {
            return true;
        }
    }

    /** Runs the trials that the journals do not have yet. */
    public Outcome run(Path journalFile, BackboneCache cache, Workers workers, Machine machine) {
        Machine share = machine.sharedBy(plan.parallel());
        IntFunction<Campaign.Evaluator> evaluator = rung -> (number, settings) -> score(
                settings,
                trial -> halving
                        ? workers.score(new FrozenTrial(trial, SuccessiveHalving.RUNGS.get(rung)), cache, share)
                        : Score.of(workers.measure(Run.of(trial), cache, share).macroF1()));
        IntFunction<Consumer<Trial>> note = rung -> trial -> machine.progress().note(describe(trial, rung));
        Journal journal = open(journalFile);
        Campaign.Stop stop =
                new Campaign(sampler, plan.parallel()).run(journal, plan.limits(), evaluator.apply(0), note.apply(0));
        List<Trial> trials = journal.trials();
        List<Trial> ranked = requireAny(sampler.ranked(trials), journal, journalFile);
        List<List<Trial>> promoted = new ArrayList<>();
        for (int rung = 1; halving && rung < SuccessiveHalving.RUNGS.size(); rung++) {
            Path file = journals(journalFile).get(rung);
            Journal own = open(file);
            ranked = requireAny(
                    new SuccessiveHalving(sampler.space(), plan.parallel())
                            .promote(ranked, own, evaluator.apply(rung), note.apply(rung)),
                    own,
                    file);
            promoted.add(ranked);
        }
        SuccessiveHalving.Verdict verdict =
                halving ? SuccessiveHalving.verdict(ranked) : new SuccessiveHalving.Verdict(ranked.get(0), null);
        return new Outcome(
                trials,
                promoted,
                verdict.winner(),
                verdict.gain(),
                sampler.effects(trials),
                stop,
                validation.evaluation().scored().size());
    }

    private static List<Trial> requireAny(List<Trial> scored, Journal journal, Path file) {
        if (scored.isEmpty()) {
            throw new BadInputException(
                    file.toString(),
                    "every trial failed, the first with \""
                            + journal.trials().get(0).error() + "\"",
                    "Correct the settings");
        }
        return scored;
    }

    private Score score(Map<String, JsonNode> settings, Function<Plan, Score> measure) {
        Plan trial;
        try {
            trial = validation.with(validation.settings().with(settings, PLACE)).requireRunnable();
            if (!withinBudget(settings)) {
                throw new BadInputException(
                        "hierarchy.budget",
                        "the encoder has over " + trial.settings().hierarchy().budget() + " parameters",
                        "Raise it, or search smaller encoders");
            }
        } catch (BadInputException unusable) {
            throw new Campaign.TrialFailure(unusable);
        }
        // A refusal from here on is about the disk, not the settings: it ends the search and is not recorded.
        try {
            return measure.apply(trial);
        } catch (DivergedException diverged) {
            throw new Campaign.TrialFailure(diverged);
        }
    }

    private Journal open(Path file) {
        try {
            return new Journal(file, sampler.space());
        } catch (Journal.DamagedException e) {
            throw new BadInputException(
                    file + ", line " + e.line(),
                    "this is not a trial of this search",
                    "Delete the line, and that trial will run again");
        } catch (IOException e) {
            throw new BadInputException(file.toString(), "it cannot be read (" + e + ")", "Check its permissions");
        }
    }

    private String describe(Trial trial, int rung) {
        String result = trial.score() == null
                ? "failed: " + trial.error()
                : String.format(Locale.ROOT, "validation macro-F1 %.3f", trial.score());
        return rung == 0
                ? "Trial " + trial.trial() + " of " + plan.limits().trials() + ": " + result
                : "Rung " + (rung + 1) + ", trial " + trial.trial() + ": " + result;
    }
}
