package org.sagaimu.experiments.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.sagaimu.api.internal.report.Figure;
import org.sagaimu.api.internal.report.TextTable;
import org.sagaimu.pipeline.internal.measure.Measurement;

/** The runs of an experiment, summarised over seeds. */
record Comparison(Experiment experiment, List<Row> rows) {
    private record Case(Experiment.Source source, String task) {
        String name() {
            return source.name() + ", " + task;
        }
    }

    /** A row for each case and label budget, and their mean, with the mean and deviation over seeds in each cell. */
    TextTable scores(ToDoubleFunction<Measurement> score) {
        List<List<String>> lines = new ArrayList<>();
        for (Case one : cases()) {
            for (Experiment.Budget budget : experiment.budgets()) {
                lines.add(
                        line(one.name() + ", " + budget.name(), method -> spread(values(one, method, budget, score))));
            }
        }
        if (lines.size() > 1) {
            lines.add(line(
                    "mean",
                    method -> meanOverAll(
                            experiment.budgets().stream()
                                    .flatMap(budget -> cases().stream().map(one -> values(one, method, budget, score))),
                            TextTable::score)));
        }
        return new TextTable(header("data, task, labels"), lines);
    }

    /** As in the Saga paper: each accuracy over the reference method's with all labels, averaged over the cases. */
    TextTable relativeAccuracy() {
        Experiment.Method reference = experiment.method(experiment.relativeTo());
        return new TextTable(
                header("labels"),
                experiment.budgets().stream()
                        .map(budget -> line(
                                budget.name(),
                                method -> meanOverAll(
                                        cases().stream().map(one -> {
                                            double full = StatUtils.mean(values(
                                                    one, reference, Experiment.Budget.ALL, Measurement::accuracy));
                                            return values(
                                                    one, method, budget, measurement -> measurement.accuracy() / full);
                                        }),
                                        share -> TextTable.format("%.1f%%", 100 * share))))
                        .toList());
    }

    /** Of each method's first run. */
    TextTable costs() {
        List<List<String>> lines = firstRuns()
                .map(row -> List.of(
                        row.cell().method().name(),
                        row.stepSeconds() == 0 ? "" : TextTable.format("%.1f", 1e3 * row.stepSeconds()),
                        Integer.toString(row.measurement().parameters()),
                        Integer.toString(row.measurement().modelBytes() / 1024)))
                .toList();
        return new TextTable(
                List.of("method", "pretraining step (ms)", "values in the model", "model file (KiB)"), lines);
    }

    /** Of each method's first run. */
    TextTable levels() {
        return new TextTable(
                List.of("method", "level", "parameters", "multiply-adds a window"),
                firstRuns()
                        .flatMap(row -> row.measurement().levels().stream()
                                .map(level -> List.of(
                                        row.cell().method().name(),
                                        level.name(),
                                        Integer.toString(level.parameters()),
                                        Long.toString(level.multiplyAdds()))))
                        .toList());
    }

    private Stream<Row> firstRuns() {
        return experiment.methods().stream()
                .flatMap(method -> rows.stream()
                        .filter(row -> row.cell().method().equals(method))
                        .limit(1));
    }

    /** One figure a case, where there are several label budgets. */
    List<Figure> labelEfficiency() {
        return experiment.budgets().size() < 2
                ? List.of()
                : cases().stream()
                        .map(one -> new Figure(
                                one.name(),
                                "labelled windows",
                                "macro-F1",
                                experiment.methods().stream()
                                        .filter(method -> values(
                                                                one,
                                                                method,
                                                                experiment
                                                                        .budgets()
                                                                        .get(0),
                                                                Measurement::macroF1)
                                                        .length
                                                > 0)
                                        .map(method -> curve(one, method))
                                        .toList()))
                        .toList();
    }

    private Figure.Series curve(Case one, Experiment.Method method) {
        List<double[]> points = experiment.budgets().stream()
                .map(budget -> new double[] {
                    StatUtils.mean(values(one, method, budget, Measurement::labelledWindows)),
                    StatUtils.mean(values(one, method, budget, Measurement::macroF1))
                })
                .sorted(Comparator.comparingDouble(point -> point[0]))
                .toList();
        return new Figure.Series(
                method.name(),
                Figure.Style.LINE_AND_POINTS,
                points.stream().mapToDouble(point -> point[0]).toArray(),
                points.stream().mapToDouble(point -> point[1]).toArray());
    }

    private List<Case> cases() {
        return rows.stream()
                .map(row -> new Case(row.cell().source(), row.cell().task()))
                .distinct()
                .toList();
    }

    private double[] values(
            Case one, Experiment.Method method, Experiment.Budget budget, ToDoubleFunction<Measurement> score) {
        return rows.stream()
                .filter(row -> row.cell()
                        .equals(new Experiment.Cell(
                                one.source, one.task, method, budget, row.cell().seed())))
                .map(Row::measurement)
                .mapToDouble(score)
                .filter(value -> !Double.isNaN(value))
                .toArray();
    }

    private List<String> header(String corner) {
        return line(corner, Experiment.Method::name);
    }

    private List<String> line(String name, Function<Experiment.Method, String> cell) {
        return Stream.concat(Stream.of(name), experiment.methods().stream().map(cell))
                .toList();
    }

    /** Empty if the method lacks any of the cells, since its mean would not compare with the others'. */
    private static String meanOverAll(Stream<double[]> cells, DoubleFunction<String> format) {
        double mean = cells.mapToDouble(StatUtils::mean).average().orElseThrow();
        return Double.isNaN(mean) ? "" : format.apply(mean);
    }

    private static String spread(double[] values) {
        String deviation = values.length < 2 ? "" : " ± " + TextTable.score(Math.sqrt(StatUtils.variance(values)));
        return values.length == 0 ? "" : TextTable.score(StatUtils.mean(values)) + deviation;
    }
}
