package org.sagaimu.api.internal.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sagaimu.core.internal.progress.Durations;
import org.sagaimu.pipeline.internal.settings.Presets;
import org.sagaimu.pipeline.internal.tuning.Outcome;
import org.sagaimu.pipeline.internal.tuning.Tuner;
import org.sagaimu.search.internal.Posterior;
import org.sagaimu.search.internal.Score;
import org.sagaimu.search.internal.SuccessiveHalving;
import org.sagaimu.search.internal.Trial;

/** The section of a report that shows one stage of a search. */
public record SearchReport(Outcome outcome, int validationLabels, boolean couldChoose) {
    private static final Comparator<Posterior.Effect> BY_SIZE =
            Comparator.comparingDouble(effect -> -Math.abs(effect.gain()));

    /** A section for each stage. */
    public static List<SearchReport> of(Tuner.Result search) {
        return search.stages().stream()
                .map(stage -> new SearchReport(stage, search.validationLabels(), search.couldChoose()))
                .toList();
    }

    /** What the search gained, what mattered, and how to read its scores. */
    public static List<String> answer(Tuner.Result search) {
        List<Outcome> changed = search.stages().stream()
                .filter(stage -> !stage.winner().hasDefaults())
                .toList();
        double gain = changed.stream()
                .flatMap(stage -> Stream.ofNullable(stage.verdict().gain()))
                .mapToDouble(Score::value)
                .sum();
        String outcome;
        if (!search.couldChoose()) {
            outcome = Tuner.TOO_FEW_LABELS;
        } else if (search.stages().get(0).kind() == Outcome.Kind.WHOLE_RUNS) {
            outcome =
                    "The search chose trial " + search.stages().get(0).winner().trial()
                            + ", whose score the Gaussian process expects to be the best.";
        } else {
            outcome = changed.isEmpty()
                    ? "The search kept the default settings, since no trial beat them by more than one standard error."
                    : TextTable.format(
                            "The search gains %+.3f macro-F1 on the labels that chose it. Each stage took its best trial only if that beat the defaults by more than one standard error.",
                            gain);
        }
        String mattered = search.stages().stream()
                .flatMap(stage -> stage.effects().stream())
                .filter(effect -> Math.abs(effect.gain()) > effect.margin())
                .sorted(BY_SIZE)
                .limit(3)
                .map(effect -> shortName(effect.key()))
                .collect(Collectors.joining(", "));
        return List.of(
                outcome,
                mattered.isEmpty() ? "No single setting had a clear effect." : "What mattered most: " + mattered + ".",
                "A trial's score is of a quicker fit on other labels than the final model's, and each stage fits differently, so compare figures only within one section.");
    }

    /** For a terminal. The head's trials are many, and so are listed on the page alone. */
    public String text() {
        return (ofHeads() ? "" : table().text() + "\n")
                + summary()
                + effects().map(effects -> "\n\n" + effects.text()).orElse("");
    }

    private boolean ofHeads() {
        return outcome.kind() == Outcome.Kind.HEADS;
    }

    /** What the stage did and what it chose. */
    private String summary() {
        String reason =
                switch (outcome.stop()) {
                    case BUDGET -> "the budget was spent";
                    case TIME -> "the time was up";
                    case CONVERGED -> "no further trial promised enough";
                };
        double seconds = Stream.concat(
                        outcome.trials().stream(), outcome.promoted().stream().flatMap(List::stream))
                .mapToDouble(Trial::seconds)
                .sum();
        if (outcome.kind() == Outcome.Kind.SCALES) {
            return TextTable.format(
                    "%d time scales took %s, with the handcrafted features alone. %s",
                    outcome.trials().size(), Durations.format(seconds), choice());
        } else if (ofHeads()) {
            return TextTable.format(
                    "%d trials of the head took %s. They were scored on %d validation labels. %s The head has %s.",
                    outcome.trials().size(),
                    Durations.format(seconds),
                    validationLabels,
                    choice(),
                    keys().map(key -> key + " " + text(value(outcome.winner(), key)))
                            .collect(Collectors.joining(", ")));
        }
        return TextTable.format(
                "%d trials took %s, and ended because %s. They were scored on %d validation labels. %s",
                outcome.trials().size(), Durations.format(seconds), reason, validationLabels, choice());
    }

    private String choice() {
        int winner = outcome.winner().trial();
        Score gain = outcome.verdict().gain();
        if (outcome.kind() == Outcome.Kind.WHOLE_RUNS) {
            return "Trial " + winner + " has the best posterior mean.";
        } else if (!couldChoose) {
            return Tuner.TOO_FEW_LABELS;
        } else if (gain == null) {
            return outcome.winner().hasDefaults()
                    ? "The default settings (trial 1) stay, since no other trial has a score."
                    : "Trial " + winner
                            + " is chosen, with no comparison against trial 1, which has the default settings.";
        }
        return TextTable.format(
                outcome.winner().hasDefaults()
                        ? "The default settings (trial %d) stay. The best other trial gains %+.3f macro-F1 over them, with a standard error of %.3f."
                        : "Trial %d is chosen. It gains %+.3f macro-F1 over the default settings, with a standard error of %.3f. The same labels chose it, so expect less on new data.",
                winner,
                gain.value(),
                gain.standardError());
    }

    /** Each trial's settings, and its score at each rung that it reached. */
    private TextTable table() {
        Stream<String> rungs = SuccessiveHalving.RUNGS.stream()
                .skip(1)
                .limit(outcome.promoted().size())
                .map(share -> TextTable.format("at %.0f%%", 100 * share));
        List<String> header = Stream.of(
                        Stream.of("trial"), keys().map(SearchReport::shortName), Stream.of("macro-F1"), rungs)
                .flatMap(part -> part)
                .toList();
        return new TextTable(header, outcome.trials().stream().map(this::row).toList());
    }

    /** On a page, the many settings would push the scores out of view. */
    private TextTable withScoresFirst(TextTable table) {
        UnaryOperator<List<String>> moved = cells -> {
            List<String> rotated = new ArrayList<>(cells);
            Collections.rotate(
                    rotated.subList(1, cells.size()), 1 + outcome.promoted().size());
            return rotated;
        };
        return new TextTable(
                moved.apply(table.header()), table.rows().stream().map(moved).toList());
    }

    private List<String> row(Trial trial) {
        List<String> row = new ArrayList<>(
                List.of(trial.trial() + (trial.trial() == outcome.winner().trial() ? " (chosen)" : "")));
        keys().forEach(key ->
                row.add(isWeight(key) ? TextTable.format("%.2f", share(trial, key)) : text(value(trial, key))));
        row.add(result(trial));
        outcome.promoted()
                .forEach(rung -> row.add(rung.stream()
                        .filter(later -> later.trial() == trial.trial())
                        .map(SearchReport::result)
                        .findFirst()
                        .orElse("")));
        return row;
    }

    /** What the Gaussian process has learned of each setting. There is nothing before two trials have a score. */
    private Optional<TextTable> effects() {
        List<List<String>> rows = outcome.effects().stream()
                .sorted(BY_SIZE)
                .map(effect -> List.of(
                        shortName(effect.key()),
                        text(effect.from()),
                        text(effect.to()),
                        TextTable.format("%+.3f", effect.gain()),
                        TextTable.format(
                                "%+.3f to %+.3f", effect.gain() - effect.margin(), effect.gain() + effect.margin())))
                .toList();
        return rows.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        new TextTable(List.of("setting", "from", "to", "macro-F1 changes by", "95% interval"), rows));
    }

    private static String result(Trial trial) {
        return trial.score() == null ? "failed: " + trial.error() : TextTable.score(trial.score());
    }

    private static String text(JsonNode value) {
        return value.isFloatingPointNumber()
                ? TextTable.format(Math.abs(value.asDouble()) < 999 ? "%.3g" : "%.0f", value.asDouble())
                : value.asText();
    }

    private static JsonNode value(Trial trial, String key) {
        return Objects.requireNonNull(trial.settings().get(key));
    }

    /** A weight's share of all the weights, since only their ratios matter. */
    private double share(Trial trial, String weight) {
        return value(trial, weight).asDouble()
                / keys().filter(SearchReport::isWeight)
                        .mapToDouble(key -> value(trial, key).asDouble())
                        .sum();
    }

    /** Adds the summary, the figures and the tables. */
    public void addTo(Page page) {
        List<Trial> scored =
                outcome.trials().stream().filter(trial -> trial.score() != null).toList();
        double[] numbers = scored.stream().mapToDouble(Trial::trial).toArray();
        double[] scores = scored.stream()
                .mapToDouble(trial -> Objects.requireNonNull(trial.score()))
                .toArray();
        double[] best = scores.clone();
        Arrays.parallelPrefix(best, Math::max);
        List<Figure> figures = new ArrayList<>(List.of(new Figure(
                "The best so far",
                "trial",
                "validation macro-F1",
                List.of(
                        new Figure.Series("best so far", Figure.Style.LINE, numbers, best),
                        new Figure.Series("each trial", Figure.Style.POINTS, numbers, scores)))));
        List<Figure.Series> weights = keys().filter(SearchReport::isWeight)
                .map(key -> new Figure.Series(
                        shortName(key),
                        Figure.Style.LINE_AND_POINTS,
                        numbers,
                        scored.stream().mapToDouble(trial -> share(trial, key)).toArray()))
                .toList();
        if (!weights.isEmpty()) {
            figures.add(new Figure("The weights tried", "trial", "weight", weights));
        }
        page.heading(
                        switch (outcome.kind()) {
                            case SCALES -> "The search of the time scale";
                            case HEADS -> "The search of the head";
                            case PRETRAININGS, WHOLE_RUNS -> "The search";
                        })
                .paragraph(summary())
                .figures(figures)
                .table(withScoresFirst(table()));
        effects()
                .ifPresent(table -> page.heading(
                                ofHeads() ? "What each option of the head does" : "What each setting does")
                        .paragraph(
                                "These are the Gaussian process's estimates, from the macro-F1 column above. One setting moves at a time, and the others stay as in trial 1."
                                        + (weights.isEmpty()
                                                ? ""
                                                : " When one weight moves, the other weights share the rest equally."))
                        .table(table));
    }

    private Stream<String> keys() {
        return outcome.winner().settings().keySet().stream();
    }

    private static boolean isWeight(String key) {
        return key.startsWith(Presets.WEIGHTS);
    }

    private static String shortName(String key) {
        return key.replace(Presets.WEIGHTS, "").replace("pretrain.views.", "");
    }
}
