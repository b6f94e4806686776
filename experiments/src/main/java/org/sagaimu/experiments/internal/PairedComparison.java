package org.sagaimu.experiments.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.sagaimu.api.internal.report.Figure;
import org.sagaimu.api.internal.report.TextTable;
import org.sagaimu.downstream.internal.metrics.TimelineScores;

/**
 * One method's macro-F1 against each other's, paired by case: a dataset with one of its tasks. The seeds of a case are
 * averaged first, since they share its data. Several numbers of labels a class are also averaged into one row.
 *
 * @param pairing names the case that a run belongs to
 */
record PairedComparison(Experiment experiment, List<Row> rows, Function<Row, String> pairing) {
    PairedComparison(Experiment experiment, List<Row> rows) {
        this(experiment, rows, PairedComparison::caseOf);
    }

    private record Budgets(String name, List<Experiment.Budget> members) {}

    /** For each label budget and method: its mean, its mean rank, and how far the compared method is ahead of it. */
    TextTable differences() {
        return differences(budgets());
    }

    private TextTable differences(List<Budgets> shown) {
        List<List<String>> lines = new ArrayList<>();
        for (Budgets budgets : shown) {
            double[][] scores = scores(budgets);
            double[] ranks = PairedDifference.meanRanks(scores);
            for (int method = 0; method < scores.length; method++) {
                PairedDifference difference = PairedDifference.of(scores[compared()], scores[method]);
                Stream<String> own = Stream.of(
                        budgets.name,
                        experiment.methods().get(method).name(),
                        TextTable.score(StatUtils.mean(scores[method])),
                        TextTable.format("%.2f", ranks[method]));
                lines.add(Stream.concat(own, method == compared() ? Stream.of("", "", "") : cells(difference))
                        .toList());
            }
        }
        return new TextTable(header(), lines);
    }

    /** The differences within each task. Here a pair is one seed of one dataset, so that a single dataset has an interval too. */
    TextTable byTask() {
        List<List<String>> lines = new ArrayList<>();
        for (String task : tasks()) {
            PairedComparison own = new PairedComparison(
                    experiment,
                    rows.stream().filter(row -> row.cell().task().equals(task)).toList(),
                    row -> caseOf(row) + ", " + row.cell().seed());
            if (own.exists()) {
                own.differences(own.summaries())
                        .rows()
                        .forEach(line -> lines.add(
                                Stream.concat(Stream.of(task), line.stream()).toList()));
            }
        }
        return new TextTable(Stream.concat(Stream.of("task"), header().stream()).toList(), lines);
    }

    /** The tasks of all datasets. */
    List<String> tasks() {
        return rows.stream().map(row -> row.cell().task()).distinct().toList();
    }

    private List<String> header() {
        return List.of(
                "labels",
                "method",
                "mean",
                "mean rank",
                experiment.compare() + " is ahead by",
                "95% interval",
                "cases ahead");
    }

    private static Stream<String> cells(PairedDifference difference) {
        return Stream.of(
                signed(difference.mean()),
                Double.isNaN(difference.low()) ? "" : signed(difference.low()) + " to " + signed(difference.high()),
                difference.ahead() + " of " + difference.pairs());
    }

    /** For each case and label budget, the compared method against whichever other method is best there. */
    TextTable margins() {
        List<List<String>> lines = new ArrayList<>();
        List<String> cases = cases();
        for (Budgets budgets : summaries()) {
            double[][] scores = scores(budgets);
            for (int one = 0; one < cases.size(); one++) {
                int best = bestOther(scores, one);
                lines.add(List.of(
                        cases.get(one) + ", " + budgets.name,
                        TextTable.score(scores[compared()][one]),
                        experiment.methods().get(best).name(),
                        TextTable.score(scores[best][one]),
                        signed(scores[compared()][one] - scores[best][one])));
            }
        }
        return new TextTable(
                List.of("data, task, labels", experiment.compare(), "best other", "its score", "difference"), lines);
    }

    /** A point for each case and label budget. Above the diagonal, the compared method beats every other. */
    Figure figure() {
        List<Figure.Series> series = new ArrayList<>();
        for (Experiment.Budget budget : experiment.budgets()) {
            double[][] scores = scores(new Budgets(budget.name(), List.of(budget)));
            double[] others = IntStream.range(0, scores[0].length)
                    .mapToDouble(one -> scores[bestOther(scores, one)][one])
                    .toArray();
            series.add(new Figure.Series(budget.name(), Figure.Style.POINTS, others, scores[compared()]));
        }
        double[] ends = {
            series.stream().mapToDouble(own -> StatUtils.min(own.x())).min().orElseThrow(), 1
        };
        series.add(new Figure.Series("equal", Figure.Style.LINE, ends, ends));
        return new Figure(
                (overTime() ? "Frame macro-F1" : "Macro-F1") + " on each dataset",
                "the best other method there",
                experiment.compare(),
                series);
    }

    private int bestOther(double[][] scores, int one) {
        return IntStream.range(0, scores.length)
                .filter(method -> method != compared())
                .reduce((a, b) -> scores[b][one] > scores[a][one] ? b : a)
                .orElseThrow();
    }

    private int compared() {
        return experiment.methods().indexOf(experiment.method(experiment.compare()));
    }

    /** All numbers of labels a class as one, and then each label rate. */
    private List<Budgets> summaries() {
        List<Experiment.Budget> shots = experiment.budgets().stream()
                .filter(budget -> budget.shots() > 0)
                .toList();
        String name = shots.stream()
                .map(budget -> Integer.toString(budget.shots()))
                .collect(Collectors.joining(" and ", "", " a class"));
        return Stream.concat(
                        shots.isEmpty() ? Stream.empty() : Stream.of(new Budgets(name, shots)),
                        single().filter(budgets -> !shots.containsAll(budgets.members)))
                .toList();
    }

    private List<Budgets> budgets() {
        return Stream.concat(summaries().stream(), single()).distinct().toList();
    }

    private Stream<Budgets> single() {
        return experiment.budgets().stream().map(budget -> new Budgets(budget.name(), List.of(budget)));
    }

    /** {@code [method][case]}. */
    private double[][] scores(Budgets budgets) {
        return experiment.methods().stream()
                .map(method -> rows.stream()
                        .filter(row -> row.cell().method().equals(method)
                                && budgets.members.contains(row.cell().budget()))
                        .collect(Collectors.groupingBy(
                                pairing,
                                Collectors.averagingDouble(
                                        overTime()
                                                ? PairedComparison::frameScore
                                                : row -> row.measurement().macroF1()))))
                .map(byCase -> cases().stream()
                        .mapToDouble(one -> byCase.getOrDefault(one, Double.NaN))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** Whether every run has scores over time, which are then the ones that are compared. */
    boolean overTime() {
        return rows.stream().noneMatch(row -> Double.isNaN(frameScore(row)));
    }

    private static double frameScore(Row row) {
        return row.measurement().extra(TimelineScores.FRAME_MACRO_F1);
    }

    /** The cases that every method has. */
    private List<String> cases() {
        Map<String, Set<Experiment.Method>> methods = rows.stream()
                .collect(Collectors.groupingBy(
                        pairing,
                        LinkedHashMap::new,
                        Collectors.mapping(row -> row.cell().method(), Collectors.toSet())));
        methods.values()
                .removeIf(present -> present.size() < experiment.methods().size());
        return List.copyOf(methods.keySet());
    }

    /** Whether there is anything to compare. */
    boolean exists() {
        return !experiment.compare().isEmpty() && experiment.methods().size() > 1 && !cases().isEmpty();
    }

    private static String caseOf(Row row) {
        return row.cell().source().name() + ", " + row.cell().task();
    }

    private static String signed(double value) {
        return TextTable.format("%+.3f", value);
    }
}
