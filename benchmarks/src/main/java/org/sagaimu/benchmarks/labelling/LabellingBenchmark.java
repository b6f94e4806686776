package org.sagaimu.benchmarks.labelling;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.sagaimu.api.internal.report.TextTable;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.experiments.internal.PairedDifference;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pretrain.internal.BackboneCache;

/** Runs a {@link Study} of each dataset, and writes the tables. The same command resumes it. */
public final class LabellingBenchmark {
    /** For each dataset, its figures by their names. */
    private final Map<String, Map<String, Double>> figures = new LinkedHashMap<>();

    private LabellingBenchmark() {}

    /** Takes the output folder, a folder of backbones, and the datasets. */
    public static void main(String[] arguments) throws IOException {
        Path out = Path.of(arguments[0]);
        Path csv = out.resolve("results.csv");
        LabellingBenchmark benchmark = new LabellingBenchmark();
        if (Files.exists(csv)) {
            Files.readAllLines(csv).stream()
                    .skip(1)
                    .map(line -> line.split(",", -1))
                    .forEach(cells -> benchmark.of(cells[0]).put(cells[1], Double.parseDouble(cells[2])));
        }
        Machine machine = new Machine(Runtime.getRuntime().availableProcessors(), Progress.silent());
        for (String file : List.of(arguments).subList(2, arguments.length)) {
            String dataset = String.valueOf(Path.of(file).getFileName()).replace(".zip", "");
            new Study(Path.of(file), benchmark.of(dataset), BackboneCache.in(Path.of(arguments[1]), out), machine)
                    .measure(() -> AtomicFiles.write(csv, benchmark.rows().csv()));
            System.err.println(dataset + ": done");
        }
        AtomicFiles.write(out.resolve("tables.md"), benchmark.tables());
    }

    private Map<String, Double> of(String dataset) {
        return figures.computeIfAbsent(dataset, absent -> new LinkedHashMap<>());
    }

    private TextTable rows() {
        return new TextTable(
                List.of("dataset", "figure", "value"),
                datasets().stream()
                        .flatMap(dataset -> of(dataset).entrySet().stream()
                                .map(figure ->
                                        List.of(dataset, figure.getKey(), TextTable.format("%.6f", figure.getValue()))))
                        .toList());
    }

    private String tables() {
        List<String> curves = Stream.of(
                        Study.QUESTIONS.stream().map(each -> "suggested " + each),
                        Study.QUESTIONS.stream().map(each -> "random " + each),
                        Study.FOREST_QUESTIONS.stream().map(each -> "forest " + each))
                .flatMap(names -> names)
                .toList();
        return """
                # Suggested labels, unknown motion and calibration

                Scores are on the test users of one split by user, that of seed 0.

                    benchmarks/labelling OUT CACHE DATASET.zip...

                ## Macro-F1 by the number of questions a class

                A question about a window without a label counts too. The forest gets the random questions.

                %s
                At three questions a class, suggested questions are ahead of random ones by %s, and of the forest by %s.

                ## AUROC of a class that has no label

                Each class is left out in turn, with 8 labels for each other class. Its windows stay in the unlabelled recordings
                (unknown), or are seen by pretraining and whitening alone (unrecorded). Top is the classifier's top probability.

                %s
                The score is ahead of the top probability by %s.

                ## Calibration error, and false alarms at a stated 0.05

                With 8 labels a class.

                %s""".formatted(
                        table(curves),
                        difference("suggested 3", "random 3"),
                        difference("suggested 3", "forest 3"),
                        table(List.of("unknown", "unrecorded", "top")),
                        difference("unknown", "top"),
                        table(List.of("error-before", "error-after", "false-alarms")));
    }

    private List<String> datasets() {
        return List.copyOf(figures.keySet());
    }

    /** For each dataset, the mean of the figures of this name, with or without a class's number after it. */
    private double[] means(String name) {
        return datasets().stream()
                .mapToDouble(dataset -> of(dataset).entrySet().stream()
                        .filter(figure -> (figure.getKey() + " ").startsWith(name + " "))
                        .mapToDouble(Map.Entry::getValue)
                        .average()
                        .orElse(Double.NaN))
                .toArray();
    }

    private String table(List<String> names) {
        List<List<String>> rows = new ArrayList<>();
        IntStream.range(0, datasets().size())
                .forEach(row -> rows.add(Stream.concat(
                                Stream.of(datasets().get(row)),
                                names.stream().map(name -> TextTable.score(means(name)[row])))
                        .toList()));
        rows.add(Stream.concat(
                        Stream.of("mean"), names.stream().map(name -> TextTable.score(StatUtils.mean(means(name)))))
                .toList());
        return new TextTable(Stream.concat(Stream.of("dataset"), names.stream()).toList(), rows).markdown();
    }

    private String difference(String first, String second) {
        PairedDifference difference = PairedDifference.of(means(first), means(second));
        return TextTable.format(
                "%.3f (95%% interval over the datasets %.3f to %.3f)",
                difference.mean(), difference.low(), difference.high());
    }
}
