package org.sagaimu.pipeline.internal.tuning;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.sagaimu.data.BadInputException;
import org.sagaimu.nn.internal.train.DivergedException;
import org.sagaimu.pipeline.internal.Plan;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.search.internal.Dimension;
import org.sagaimu.search.internal.Score;
import org.sagaimu.search.internal.Space;
import org.sagaimu.search.internal.Study;
import org.sagaimu.search.internal.Trial;

/**
 * The runs that a search may try.
 *
 * @param validation the run that they vary, scored on its validation labels
 */
record TrialPlans(Plan validation) {
    /** The run with a trial's settings. */
    Plan of(Map<String, JsonNode> settings) {
        return validation.with(validation.settings().with(settings, Tuner.PLACE));
    }

    /** The runs that keep what earlier stages chose. */
    TrialPlans after(List<Trial> winners) {
        Map<String, JsonNode> chosen = new LinkedHashMap<>();
        winners.forEach(winner -> chosen.putAll(winner.settings()));
        return chosen.isEmpty() ? this : new TrialPlans(of(chosen));
    }

    /** The space of some dimensions, without the encoders that are too large. A choice that no run takes is refused. */
    Space space(List<Dimension> dimensions, Map<String, JsonNode> defaults) {
        for (Dimension dimension : dimensions) {
            if (dimension instanceof Dimension.Choice choice) {
                choice.options()
                        .forEach(option ->
                                validation.settings().with(Map.of(choice.key(), TextNode.valueOf(option)), "--vary"));
            }
        }
        return new Space(dimensions, this::withinBudget, defaults);
    }

    /** Settings that cannot be built at all pass, so that their trial says what is wrong. */
    private boolean withinBudget(Map<String, JsonNode> settings) {
        if (validation.settings().architecture().parameterBudget().isEmpty()) {
            return true;
        }
        try {
            Settings trial = of(settings).settings();
            return trial.architecture()
                            .encoder(
                                    validation.setup().data(),
                                    window -> trial.encode(
                                            window, validation.setup().data().windowing()))
                            .learnedCount()
                    <= trial.architecture().parameterBudget().orElse(Integer.MAX_VALUE);
        } catch (BadInputException | IllegalArgumentException unusable) {
            return true;
        }
    }

    /** Measures each trial's run. Settings that cannot run, or that diverge, fail their trial alone. */
    Study.Evaluator evaluator(Function<Plan, Score> measure) {
        return (number, settings) -> {
            Plan trial = runnable(settings);
            // A refusal from here on is about the disk, not the settings: it ends the search and is not recorded.
            try {
                return measure.apply(trial);
            } catch (DivergedException diverged) {
                throw new Study.TrialFailure(diverged);
            }
        };
    }

    private Plan runnable(Map<String, JsonNode> settings) {
        try {
            Plan trial = of(settings).requireRunnable();
            if (!withinBudget(settings)) {
                throw new BadInputException(
                        "hierarchy.budget",
                        "the encoder has over " + trial.settings().hierarchy().budget() + " parameters",
                        "Raise it, or search smaller encoders");
            }
            return trial;
        } catch (BadInputException unusable) {
            throw new Study.TrialFailure(unusable);
        }
    }
}
