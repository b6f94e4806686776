package org.sagaimu.api.internal.tuning;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.sagaimu.api.internal.measure.Run;
import org.sagaimu.api.internal.measure.Workers;
import org.sagaimu.api.internal.pipeline.BackboneCache;
import org.sagaimu.api.internal.pipeline.Machine;
import org.sagaimu.api.internal.pipeline.Networks;
import org.sagaimu.api.internal.pipeline.Pretrainer;
import org.sagaimu.api.internal.pipeline.Setup;
import org.sagaimu.api.internal.settings.Overrides;
import org.sagaimu.api.internal.settings.Settings;
import org.sagaimu.api.internal.settings.Toml;
import org.sagaimu.data.BadInputException;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.hierarchy.Hierarchy;
import org.sagaimu.downstream.internal.hierarchy.LowLevel;
import org.sagaimu.nn.internal.train.DivergedException;
import org.sagaimu.search.internal.Campaign;
import org.sagaimu.search.internal.Dimension;
import org.sagaimu.search.internal.Journal;
import org.sagaimu.search.internal.Sampler;
import org.sagaimu.search.internal.Space;
import org.sagaimu.search.internal.Trial;

/** One search. Trials see the validation labels and never the test labels. */
public final class Tuner {
    private static final String PLACE = "the search";

    private final Setup setup;
    private final Overrides overrides;
    private final SearchPlan plan;
    private final Sampler sampler;
    private final Labelled validation;

    /** The trials within the budget, the one that was chosen, and why the search ended. */
    public record Outcome(List<Trial> trials, Trial winner, Campaign.Stop stop, int validationLabels) {}

    /** {@code overrides} are those that {@code setup} was resolved from. */
    public Tuner(Setup setup, Overrides overrides, SearchPlan plan) {
        this.setup = setup;
        this.overrides = overrides;
        this.plan = plan;
        sampler = new Sampler(
                new Space(plan.dimensions(setup.settings()), this::withinBudget),
                setup.settings().seed(),
                setup.settings().hierarchy().used());
        validation = setup.with(overrides.with("score", "validation", PLACE).resolve())
                .scored();
        for (Dimension dimension : sampler.space().dimensions()) {
            if (dimension instanceof Dimension.Choice choice) {
                choice.options()
                        .forEach(option ->
                                overrides.with(choice.key(), option, "--vary").resolve());
            }
        }
    }

    /** All that a campaign's trials depend on, as TOML. The limits are not part of it, so they may grow. */
    public String description() {
        record Description(int format, String data, int parallel, List<String> vary, Settings settings) {}
        return Toml.write(
                new Description(1, setup.fingerprintOfInputs(), plan.parallel(), plan.vary(), setup.settings()));
    }

    /** The run that a trial's settings describe. */
    public Setup setupOf(Map<String, JsonNode> settings) {
        return setup.with(overrides.withAll(settings, PLACE).resolve());
    }

    /** Settings that cannot be built at all pass, so that their trial says what is wrong. */
    private boolean withinBudget(Map<String, JsonNode> settings) {
        Hierarchy hierarchy = setup.settings().hierarchy();
        // No setting makes a backbone smaller.
        if (!hierarchy.used() || hierarchy.low() == LowLevel.BACKBONE) {
            return true;
        }
        try {
            Setup trial = setupOf(settings);
            return Networks.encoder(trial, null).learnedCount()
                    <= trial.settings().hierarchy().budget();
        } catch (BadInputException unusable) {
            return true;
        }
    }

    public Outcome run(Path journalFile, BackboneCache cache, Workers workers, Machine machine) {
        Journal journal = open(journalFile);
        Machine share = machine.sharedBy(plan.parallel());
        Campaign.Stop stop = new Campaign(sampler, plan.parallel())
                .run(
                        journal,
                        plan.limits(),
                        (number, settings) -> score(settings, cache, workers, share),
                        trial -> machine.progress().note(describe(trial)));
        List<Trial> trials = journal.trials();
        Trial winner = sampler.winner(trials)
                .orElseThrow(() -> new BadInputException(
                        journalFile.toString(),
                        "every trial failed, the first with \"" + trials.get(0).error() + "\"",
                        "Correct the settings"));
        return new Outcome(trials, winner, stop, validation.size());
    }

    private double score(Map<String, JsonNode> settings, BackboneCache cache, Workers workers, Machine machine) {
        Setup trial;
        try {
            trial = setup.with(overrides
                    .withAll(settings, PLACE)
                    .with("score", "validation", PLACE)
                    .resolve());
            Pretrainer.requireBuildable(trial);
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
            return workers.measure(Run.of(trial), cache, machine).macroF1();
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

    private String describe(Trial trial) {
        String result = trial.score() == null
                ? "failed: " + trial.error()
                : String.format(Locale.ROOT, "validation macro-F1 %.3f", trial.score());
        return "Trial " + trial.trial() + " of " + plan.limits().trials() + ": " + result;
    }
}
