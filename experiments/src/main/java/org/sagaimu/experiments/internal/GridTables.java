package org.sagaimu.experiments.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sagaimu.api.internal.report.Figure;
import org.sagaimu.api.internal.report.TextTable;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.internal.SplitBy;
import org.sagaimu.downstream.internal.metrics.TimelineScores;
import org.sagaimu.nn.internal.train.Schedule;
import org.sagaimu.pipeline.internal.measure.Measurement;
import org.sagaimu.pipeline.internal.settings.ClassifierKind;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pipeline.internal.text.Toml;

/** Writes an experiment's results: a CSV row a run, Markdown and LaTeX tables, and figures. */
public record GridTables(Experiment experiment, List<Row> rows, List<String> warnings, String command) {
    static final String CSV = "results.csv";
    private static final String MARKDOWN = "tables.md";
    private static final String LATEX = "tables.tex";
    private static final String PAIRED = "paired.svg";

    private record Titled(String title, TextTable table) {}

    /** Whether a file of this name is among the tables and figures. */
    static boolean writes(String name) {
        return List.of(CSV, MARKDOWN, LATEX, PAIRED).contains(name) || name.matches("label-efficiency-\\d+\\.svg");
    }

    /** Returns the tables as plain text. */
    public String write(Path folder, Progress progress) {
        AtomicFiles.write(folder.resolve(CSV), runs().csv());
        Comparison comparison = new Comparison(experiment, rows);
        PairedComparison paired = new PairedComparison(experiment, rows);
        List<Titled> tables = new ArrayList<>();
        Map<String, Figure> figures = new LinkedHashMap<>();
        if (paired.exists()) {
            tables.add(new Titled(
                    "Paired differences in " + (paired.overTime() ? TimelineScores.FRAME_MACRO_F1 : "macro-F1"),
                    paired.differences()));
            if (paired.tasks().size() > 1) {
                tables.add(
                        new Titled("The same for each task, where a case is one seed of one dataset", paired.byTask()));
            }
            tables.add(new Titled("Against the best other method of each case", paired.margins()));
            figures.put(PAIRED, paired.figure());
        }
        tables.add(new Titled("Macro-F1", comparison.scores(Measurement::macroF1)));
        tables.add(new Titled("Accuracy", comparison.scores(Measurement::accuracy)));
        extraNames()
                .forEach(name ->
                        tables.add(new Titled(name, comparison.scores(measurement -> measurement.extra(name)))));
        if (!experiment.bits().isEmpty()
                || rows.stream().anyMatch(row -> row.settings().architecture().hierarchical())) {
            tables.add(new Titled("Sizes", comparison.levels()));
        }
        if (!experiment.relativeTo().isEmpty()) {
            tables.add(new Titled(
                    "Accuracy relative to " + experiment.relativeTo() + " with all labels",
                    comparison.relativeAccuracy()));
        }
        if (experiment.costs()) {
            tables.add(new Titled("Costs", comparison.costs()));
        }
        StringBuilder markdown = new StringBuilder("# " + TextTable.markdownText(experiment.title()) + "\n\n");
        Stream.concat(Stream.of(experiment.note().strip(), method()), warnings.stream())
                .filter(text -> !text.isEmpty())
                .forEach(text -> markdown.append(TextTable.markdownText(text)).append("\n\n"));
        markdown.append("    ").append(command.replaceAll("\\s", " ")).append('\n');
        tables.forEach(one -> markdown.append("\n## ")
                .append(TextTable.markdownText(one.title))
                .append("\n\n")
                .append(one.table.markdown()));
        markdown.append("\n## Training\n\n").append(schedules().markdown());
        List<Figure> curves = comparison.labelEfficiency();
        IntStream.range(0, curves.size())
                .forEach(i -> figures.put("label-efficiency-" + (i + 1) + ".svg", curves.get(i)));
        figures.forEach((name, figure) -> {
            try {
                AtomicFiles.write(folder.resolve(name), figure.svg());
                markdown.append("\n![" + TextTable.markdownText(figure.title()) + "](" + name + ")\n");
            } catch (Figure.DrawingException e) {
                progress.warn(name + " could not be drawn: " + e.getMessage() + ".");
            }
        });
        AtomicFiles.write(folder.resolve(MARKDOWN), markdown.toString());
        AtomicFiles.write(
                folder.resolve(LATEX),
                tables.stream()
                        .map(one -> one.table.latex(experiment.title() + ": " + one.title))
                        .collect(Collectors.joining("\n")));
        return tables.stream().map(one -> one.title + "\n" + one.table.text()).collect(Collectors.joining("\n"));
    }

    private String method() {
        String parts = rows.stream()
                .map(row -> Toml.spelling(row.settings().score()))
                .distinct()
                .collect(Collectors.joining(" or "));
        boolean leaks =
                rows.stream().anyMatch(row -> row.settings().split().plan().by() == SplitBy.WINDOW);
        return "Scores are on the " + parts + " part, as the mean ± standard deviation over the seeds "
                + experiment.seeds().stream().map(Object::toString).collect(Collectors.joining(", "))
                + ". A seed gives every method the same split and labels."
                + (rows.stream().anyMatch(row -> row.settings().split().plan().by() == SplitBy.NONE)
                        ? " Runs without a split are scored by cross-validation instead."
                        : "")
                + (leaks ? " A split by window leaks: neighbouring windows lie on both sides of it." : "");
    }

    private TextTable schedules() {
        return new TextTable(
                List.of("method", "pretraining", "fine-tuning", "search trials"),
                rows.stream()
                        .map(row -> List.of(
                                row.cell().method().name(),
                                row.settings().pretrains()
                                        ? length(row.settings().pretrain().schedule())
                                        : "",
                                fineTuning(row.settings()),
                                row.cell().method().search() == 0
                                        ? ""
                                        : Integer.toString(row.cell().method().search())))
                        .distinct()
                        .toList());
    }

    private static String fineTuning(Settings settings) {
        if (settings.classifier() != ClassifierKind.NETWORK) {
            return "";
        }
        return settings.closedFormHead()
                .map(head -> "closed form, then " + head.epochs() + " epochs with many labels")
                .orElse(length(settings.finetune().schedule()));
    }

    private static String length(Schedule schedule) {
        return schedule.epochs() + " epochs"
                + (schedule.stepsPerEpoch() == 0 ? "" : " of " + schedule.stepsPerEpoch() + " steps");
    }

    private TextTable runs() {
        return new TextTable(
                Stream.concat(
                                Stream.of(
                                        "dataset",
                                        "task",
                                        "split",
                                        "method",
                                        "labels",
                                        "seed",
                                        "labelled_windows",
                                        "validation_labels",
                                        "accuracy",
                                        "macro_f1",
                                        "balanced_accuracy",
                                        "seconds"),
                                extraNames())
                        .toList(),
                rows.stream()
                        .map(row -> Stream.concat(
                                        cells(row).stream(),
                                        extraNames()
                                                .mapToDouble(row.measurement()::extra)
                                                .mapToObj(value ->
                                                        Double.isNaN(value) ? "" : TextTable.format("%.6f", value)))
                                .toList())
                        .toList());
    }

    private Stream<String> extraNames() {
        return rows.stream()
                .flatMap(row -> row.measurement().extras().stream())
                .map(Measurement.Extra::name)
                .distinct();
    }

    private static List<String> cells(Row row) {
        Experiment.Cell cell = row.cell();
        Measurement result = row.measurement();
        return List.of(
                cell.source().name(),
                cell.task(),
                row.settings().split().by(),
                cell.method().name(),
                cell.budget().name(),
                Long.toString(cell.seed()),
                Integer.toString(result.labelledWindows()),
                Integer.toString(result.validationLabels()),
                TextTable.format("%.6f", result.accuracy()),
                TextTable.format("%.6f", result.macroF1()),
                TextTable.format("%.6f", result.balancedAccuracy()),
                TextTable.format("%.1f", result.seconds()));
    }
}
