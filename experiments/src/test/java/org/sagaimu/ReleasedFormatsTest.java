package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every later release must open these files. They are never written again; a new format adds a folder. */
class ReleasedFormatsTest {
    private static final Path FIXTURES = Path.of("src/test/resources/format-1");
    private static final Path DATA = FIXTURES.resolve("simulated.csv");

    private static Path copy(String name, Path into) throws IOException {
        try (Stream<Path> files = Files.walk(FIXTURES.resolve(name))) {
            for (Path file : files.toList()) {
                Files.copy(file, into.resolve(FIXTURES.relativize(file)));
            }
        }
        return into.resolve(name);
    }

    @ParameterizedTest
    @ValueSource(strings = {"default", "paper", "forest", "minirocket"})
    void aModelGivesTheAnswersThatItGave(String name) throws IOException {
        List<Prediction> now = Saga.defaults()
                .quiet()
                .load(FIXTURES.resolve(name + ".safetensors"))
                .predict(DATA);
        List<String> then = Files.readAllLines(FIXTURES.resolve(name + ".csv"));
        assertThat(now).hasSize(then.size() - 1);
        for (int window = 0; window < now.size(); window++) {
            String[] cells = then.get(window + 1).split(",");
            assertThat(now.get(window).label()).isEqualTo(cells[2]);
            assertThat(now.get(window).probability()).isCloseTo(Double.parseDouble(cells[3]), within(1e-3));
        }
    }

    @Test
    void anUnfinishedRunGoesOnFromItsBackboneAndCheckpoint(@TempDir Path home) throws IOException {
        Path run = copy("unfinished-run", home);
        assertThat(Cli.succeed("train", DATA, "--config", run.resolve("run.toml"), "--out", run)
                        .err())
                .contains("Fine-tuning resumes after epoch")
                .doesNotContain("Pretraining");
    }

    @Test
    void aSearchGoesOnFromItsJournal(@TempDir Path home) throws IOException {
        Path search = copy("search", home);
        assertThat(Cli.succeed(
                                "search",
                                DATA,
                                "--budget 3 --config",
                                FIXTURES.resolve("settings.toml"),
                                "--out",
                                search)
                        .err())
                .contains("Trial 3 of")
                .doesNotContain("Trial 2 of");
        assertThat(search.resolve("trials.jsonl"))
                .content()
                .startsWith(Files.readString(FIXTURES.resolve("search/trials.jsonl")));
    }

    @Test
    void anExperimentKeepsItsResults(@TempDir Path home) throws IOException {
        Path grid = copy("grid", home);
        assertThat(Cli.succeed("run", grid.resolve("experiment.toml"), "--dry-run --data-dir", FIXTURES, "--out", grid)
                        .out())
                .startsWith("1 runs, 0 still to do");
        assertThat(Cli.succeed("run", grid.resolve("experiment.toml"), "--data-dir", FIXTURES, "--out", grid)
                        .out())
                .contains("forest");
    }
}
