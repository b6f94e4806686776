package org.sagaimu.api.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.sagaimu.api.internal.settings.Presets;
import org.sagaimu.api.internal.tuning.Tuner;
import org.sagaimu.nn.internal.progress.Durations;
import org.sagaimu.search.internal.Trial;

/** The section of a report that shows a search. */
public record SearchReport(Tuner.Outcome outcome) {
    public String summary() {
        String reason =
                switch (outcome.stop()) {
                    case BUDGET -> "the budget was spent";
                    case TIME -> "the time was up";
                    case CONVERGED -> "no further trial promised enough";
                };
        return TextTable.format(
                "%d trials took %s, and ended because %s. They were scored on %d validation labels. Trial %d has the best posterior mean.",
                outcome.trials().size(),
                Durations.format(
                        outcome.trials().stream().mapToDouble(Trial::seconds).sum()),
                reason,
                outcome.validationLabels(),
                outcome.winner().trial());
    }

    public TextTable table() {
        List<String> header = Stream.of(Stream.of("trial"), keys().map(SearchReport::shortName), Stream.of("macro-F1"))
                .flatMap(part -> part)
                .toList();
        return new TextTable(header, outcome.trials().stream().map(this::row).toList());
    }

    private List<String> row(Trial trial) {
        List<String> row =
                new ArrayList<>(List.of(trial.trial() + (trial.equals(outcome.winner()) ? " (chosen)" : "")));
        trial.settings()
                .forEach((key, value) -> row.add(
                        isWeight(key)
                                ? TextTable.format("%.2f", value.asDouble())
                                : value.isFloatingPointNumber()
                                        ? TextTable.format("%.3g", value.asDouble())
                                        : value.asText()));
        row.add(trial.score() == null ? "failed: " + trial.error() : TextTable.score(trial.score()));
        return row;
    }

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
                        scored.stream()
                                .mapToDouble(trial -> Objects.requireNonNull(
                                                trial.settings().get(key))
                                        .asDouble())
                                .toArray()))
                .toList();
        if (!weights.isEmpty()) {
            figures.add(new Figure("The weights tried", "trial", "weight", weights));
        }
        page.heading("The search").paragraph(summary()).figures(figures).table(table());
    }

    private Stream<String> keys() {
        return outcome.winner().settings().keySet().stream();
    }

    private static boolean isWeight(String key) {
        return key.startsWith(Presets.WEIGHTS);
    }

    private static String shortName(String key) {
        return key.replace(Presets.WEIGHTS, "");
    }
}
