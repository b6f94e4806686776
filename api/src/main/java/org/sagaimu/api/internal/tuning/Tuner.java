package org.sagaimu.api.internal.tuning;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
import org.sagaimu.pretrain.internal.feature.OpenBlas;
import org.sagaimu.search.internal.Campaign;
import org.sagaimu.search.internal.Dimension;
import org.sagaimu.search.internal.Journal;
import org.sagaimu.search.internal.Sampler;
import org.sagaimu.search.internal.Space;
import org.sagaimu.search.internal.Trial;

/** One search. Trials see the validation labels and never the test labels. */
public final class Tuner {
    private static final String PLACE = "the search";

    private final Plan run;
    private final Plan validation;
    private final SearchPlan plan;
    private final Sampler sampler;

    /** The trials within the budget, the one that was chosen, and why the search ended. */
    public record Outcome(List<Trial> trials, Trial winner, Campaign.Stop stop, int validationLabels) {}

    /** Refuses a search that has nothing to vary, or no labels to score its trials on. */
    public Tuner(Plan run, SearchPlan plan) {
        // The Gaussian process needs it, but only after the first trials have been paid for.
        OpenBlas.load();
        this.run = run;
        this.plan = plan;
        Settings settings = run.settings();
        sampler = new Sampler(
                new Space(plan.dimensions(settings), this::withinBudget),
                settings.seed(),
                settings.architecture().hierarchical());
        validation = Planner.scoredOnValidation(run).requireScore();
        for (Dimension dimension : sampler.space().dimensions()) {
            if (dimension instanceof Dimension.Choice choice) {
                choice.options()
                        .forEach(option -> settings.with(Map.of(choice.key(), TextNode.valueOf(option)), "--vary"));
            }
        }
    }

    /** All that a campaign's trials depend on, as TOML. The limits are not part of it, so they may grow. */
    public String description() {
        record Description(int format, String data, int parallel, List<String> vary, JsonNode settings) {}
        return Toml.write(new Description(
                1,
                run.fingerprintOfInputs(),
                plan.parallel(),
                plan.vary(),
                Toml.tree(run.settings().values())));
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
        return new Outcome(
                trials, winner, stop, validation.evaluation().scored().size());
    }

    private double score(Map<String, JsonNode> settings, BackboneCache cache, Workers workers, Machine machine) {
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
