package org.sagaimu.benchmarks.labelling;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.sagaimu.api.internal.report.TextTable;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.experiments.internal.PairedDifference;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pretrain.internal.BackboneCache;

/** Runs one of the studies on each dataset, and writes the tables. The same command resumes it. */
public final class LabellingBenchmark {
    /** For each dataset, its figures by their names. */
    private final Map<String, Map<String, Double>> figures = new LinkedHashMap<>();

    private LabellingBenchmark() {}

    /** Takes {@code questions} or {@code unknown}, the output folder, a folder of backbones, and the datasets. */
    public static void main(String[] arguments) throws IOException {
        if (arguments.length < 3 || !List.of("questions", "unknown").contains(arguments[0])) {
            throw new IllegalArgumentException("usage: labelling questions|unknown OUT CACHE DATASET.zip...");
        }
        Path out = Path.of(arguments[1]);
        Path csv = out.resolve("results.csv");
        LabellingBenchmark benchmark = new LabellingBenchmark();
        if (Files.exists(csv)) {
            Files.readAllLines(csv).stream()
                    .skip(1)
                    .map(line -> line.split(",", -1))
                    .forEach(cells -> benchmark.of(cells[0]).put(cells[1], Double.parseDouble(cells[2])));
        }
        Machine machine = new Machine(Runtime.getRuntime().availableProcessors(), Progress.silent());
        for (String file : List.of(arguments).subList(3, arguments.length)) {
            String dataset = String.valueOf(Path.of(file).getFileName()).replace(".zip", "");
            BackboneCache cache = BackboneCache.in(Path.of(arguments[2]), out);
            Runnable save = () -> AtomicFiles.write(csv, benchmark.rows().csv());
            if (arguments[0].equals("questions")) {
                new QuestionStudy(Path.of(file), benchmark.of(dataset), cache, machine).measure(save);
            } else {
                new UnknownStudy(Path.of(file), benchmark.of(dataset), cache, machine).measure(save);
            }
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
        return """
                # Chosen questions, audits, unknown motion and calibration

                Scores are on the test users of one split by user, that of the first seed whose test users have two classes.

                    benchmarks/labelling questions OUT CACHE DATASET.zip...
                    benchmarks/labelling unknown OUT CACHE DATASET.zip...

                ## Frame macro-F1 after 30 questions

                A simulated person labels the part of each question that has the true class at its middle, and skips one that has
                no class. Random questions are 6 s around a random moment. The forest gets those too, with self-training and decoding. Each figure
                is the mean of three draws, in each of which both kinds of questions start from the same random one.

                %s
                Chosen questions are ahead of random ones by %s, and of the forest by %s.

                ## The questions themselves

                The share that straddle a boundary, however close to their end; the share of the classes that they find; and their
                median length.

                %s
                ## Audits

                200 draws of 60 moments from the test users' recordings, for the first model on chosen questions. Held is the share
                of the 95%% intervals that hold the truth. The widths are the means of the shares' intervals, with the model's help
                and from the moments alone (Wilson's).

                %s
                ## AUROC of a class that has no label

                Each class is left out in turn, with 8 labels for each other class. Its windows stay in the unlabelled recordings
                (unknown), or are seen by pretraining and whitening alone (unrecorded). Top is the top probability of a classifier
                that does not self-train on them.

                %s
                The score is ahead of the top probability by %s.

                ## Calibration error, and false alarms at a stated 0.05

                With 8 labels a class.

                %s""".formatted(
                table("chosen", "random", "forest"),
                difference("chosen", "random"),
                difference("chosen", "forest"),
                table("straddling-chosen", "straddling-random", "classes-chosen", "classes-random", "seconds-chosen"),
                table("accuracy", "accuracy-held", "shares-held", "worst-share-held", "width", "width-alone"),
                table("unknown", "unrecorded", "top"),
                difference("unknown", "top"),
                table("error-before", "error-after", "false-alarms"));
    }

    private List<String> datasets() {
        return List.copyOf(figures.keySet());
    }

    /** The mean of a dataset's figures of this name, with or without a number after it; NaN if it has none. */
    private double mean(String dataset, String name) {
        return of(dataset).entrySet().stream()
                .filter(figure -> (figure.getKey() + " ").startsWith(name + " "))
                .mapToDouble(Map.Entry::getValue)
                .average()
                .orElse(Double.NaN);
    }

    /** Those means of the datasets that have one. */
    private double[] means(String name) {
        return datasets().stream()
                .mapToDouble(dataset -> mean(dataset, name))
                .filter(Double::isFinite)
                .toArray();
    }

    private String table(String... names) {
        BiFunction<String, Function<String, String>, List<String>> row = (first, cell) ->
                Stream.concat(Stream.of(first), Stream.of(names).map(cell)).toList();
        List<List<String>> rows = new ArrayList<>();
        datasets().stream()
                .filter(dataset -> Double.isFinite(mean(dataset, names[0])))
                .forEach(dataset -> rows.add(row.apply(dataset, name -> TextTable.score(mean(dataset, name)))));
        rows.add(row.apply("mean", name -> TextTable.score(StatUtils.mean(means(name)))));
        return new TextTable(row.apply("dataset", name -> name), rows).markdown();
    }

    private String difference(String first, String second) {
        if (means(first).length < 2) {
            return "an amount that needs two datasets";
        }
        PairedDifference difference = PairedDifference.of(means(first), means(second));
        return TextTable.format(
                "%.3f (95%% interval over the datasets %.3f to %.3f)",
                difference.mean(), difference.low(), difference.high());
    }
}
