package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.experiments.internal.ExperimentFile;
import org.sagaimu.pipeline.internal.settings.Plugins;
import org.sagaimu.readers.internal.simulate.GaitSimulator;

class GridTest {
    private static final String EXPERIMENT = """
        title = "A | small_table"
        seeds = [0, 1]
        shots = [2, 8]
        methods = ["forest", "minirocket", "saga", "scratch", "tpn", "cl-har", "random-weights"]

        [settings]
        window.length = 60
        pretrain = { epochs = 1, steps_per_epoch = 15 }
        finetune = { epochs = 1, steps_per_epoch = 40 }

        [[datasets]]
        file = "gait"
        tasks = ["activity"]
        """;

    @TempDir
    static Path home;

    private static Path file;

    @BeforeAll
    static void runOnce() throws IOException {
        GaitSimulator.write(home.resolve("gait"), 1, 5, 6.5);
        file = Files.writeString(home.resolve("small.toml"), EXPERIMENT);
        Cli.succeed("run", file, "--data-dir", home, "--out", home.resolve("first"));
    }

    private static List<String> scores(Path out) throws IOException {
        return Files.readAllLines(out.resolve("results.csv")).stream()
                .map(line -> line.substring(0, line.lastIndexOf(',')))
                .toList();
    }

    @Test
    void aSecondRunReproducesEveryScore(@TempDir Path out) throws IOException {
        Cli.succeed("run", file, "--threads 1 --data-dir", home, "--out", out);
        assertThat(scores(out)).hasSize(1 + 28).isEqualTo(scores(home.resolve("first")));
        assertThat(out.resolve("tables.md"))
                .hasSameTextualContentAs(home.resolve("first/tables.md"))
                .content()
                .contains("A \\| small\\_table");
    }

    @ParameterizedTest
    @ValueSource(strings = {"forest", "minirocket", "saga", "scratch", "tpn", "cl-har"})
    void everyMethodLearns(String method) throws IOException {
        double chance = 1 / 6.0;
        assertThat(scores(home.resolve("first")).stream()
                        .filter(line -> line.contains("," + method + ",8 a class,"))
                        .mapToDouble(line -> Double.parseDouble(line.split(",")[8]))
                        .average()
                        .orElseThrow())
                .isGreaterThan(2 * chance);
    }

    @Test
    void searchesAreComparedForEachTaskWithTheSeedsAsCases(@TempDir Path out) throws IOException {
        Path searches = Files.writeString(out.resolve("searches.toml"), """
            seeds = [0, 1]
            shots = [2]
            compare = "random"
            datasets = [{ file = "gait", tasks = ["activity", "user"] }]
            methods = ["forest", { name = "random", search = 2, sampler = "random", settings.method = "saga" }]
            settings = { window.length = 60, split.by = "window", pretrain = { epochs = 1, steps_per_epoch = 1 } }
            """);
        Cli.succeed("run", searches, "--data-dir", home, "--out", out);
        assertThat(out.resolve("tables.md"))
                .content()
                .containsPattern("\\| user \\| 2 a class \\| forest .* to .* of 2 \\|");
    }

    @Test
    void aDryRunCountsWhatIsLeft() {
        assertThat(Cli.succeed("run", file, "--dry-run --data-dir", home, "--out", home.resolve("first"))
                        .out())
                .startsWith("28 runs, 0 still to do");
    }

    @ParameterizedTest
    @CsvSource({
        "seeds, seads, line 2: there is no key named seads. The nearest is seeds",
        "window.length, window.lenght, The nearest is window.length",
        "\"gait\", \"../gait\", inside the folder"
    })
    void aFaultIsRefusedBeforeAnythingRuns(String right, String wrong, String message, @TempDir Path folder)
            throws IOException {
        Path faulty = Files.writeString(folder.resolve("faulty.toml"), EXPERIMENT.replace(right, wrong));
        assertThat(Cli.refusal("run", faulty, "--data-dir", home, "--out", folder.resolve("out")))
                .contains(message);
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @Test
    void theCommittedExperimentsAreValid() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("../experiments"))) {
            assertThat(files.filter(path -> path.toString().endsWith(".toml"))
                            .map(path -> ExperimentFile.read(path, Plugins.NONE)))
                    .isNotEmpty()
                    .allMatch(experiment -> !experiment.note().isEmpty());
        }
    }
}
