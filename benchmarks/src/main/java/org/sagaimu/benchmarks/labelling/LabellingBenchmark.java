package org.sagaimu.benchmarks.labelling;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.sagaimu.api.internal.report.TextTable;
import org.sagaimu.data.internal.AtomicFiles;
import org.sagaimu.experiments.internal.PairedDifference;
import org.sagaimu.nn.internal.progress.Progress;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pretrain.internal.BackboneCache;

/** Runs a {@link Study} of each dataset and seed, and writes the tables. The same command resumes it. */
public final class LabellingBenchmark {
    /** One figure of one study. */
    private record Figure(String dataset, int seed, String name, double value) {}

    private final List<Figure> figures = new ArrayList<>();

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
                    .forEach(cells -> benchmark.figures.add(
                            new Figure(cells[0], Integer.parseInt(cells[1]), cells[2], Double.parseDouble(cells[3]))));
        }
        Machine machine = new Machine(1, Progress.silent());
        for (int seed : IntStream.range(0, Study.SEEDS).toArray()) {
            for (String file : List.of(arguments).subList(2, arguments.length)) {
                String dataset = String.valueOf(Path.of(file).getFileName()).replace(".zip", "");
                if (benchmark.figures.stream()
                        .noneMatch(figure -> figure.dataset.equals(dataset) && figure.seed == seed)) {
                    machine.call(() -> new Study(
                                            Path.of(file), seed, BackboneCache.in(Path.of(arguments[1]), out), machine)
                                    .measure())
                            .forEach((name, value) -> benchmark.figures.add(new Figure(dataset, seed, name, value)));
                    AtomicFiles.write(csv, benchmark.rows().csv());
                    System.err.println(dataset + ", seed " + seed + ": done");
                }
            }
        }
        AtomicFiles.write(out.resolve("tables.md"), benchmark.tables());
    }

    private TextTable rows() {
        return new TextTable(
                List.of("dataset", "seed", "figure", "value"),
                figures.stream()
                        .map(figure -> List.of(
                                figure.dataset,
                                Integer.toString(figure.seed),
                                figure.name,
                                TextTable.format("%.6f", figure.value)))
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

                Scores are on the test users of a split by user, as means over three seeds.

                    benchmarks/labelling OUT CACHE DATASET.zip...

                ## Macro-F1 by the number of questions a class

                A question about a window without a label counts too. The forest gets the random questions.

                %s
                At three questions a class, suggested questions are ahead of random ones by %s, and of the forest by %s.

                ## AUROC of a class that has no label

                Each class is left out once, with 8 labels for each other class. Its windows stay in the unlabelled recordings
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
        return figures.stream().map(Figure::dataset).distinct().toList();
    }

    /** For each dataset, the mean of the figures of this name, with or without a class's number after it. */
    private double[] means(String name) {
        return datasets().stream()
                .mapToDouble(dataset -> figures.stream()
                        .filter(figure -> figure.dataset.equals(dataset) && (figure.name + " ").startsWith(name + " "))
                        .mapToDouble(Figure::value)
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
