package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.nn.internal.train.CheckpointFile;
import org.sagaimu.pretrain.internal.PretrainedBackbone;

/** Every later release must open these files. They are never written again; a new format adds a folder. */
class ReleasedFormatsTest {
    private static final Path FIXTURES = Path.of("src/test/resources/format-1");
    private static final Path SECOND = FIXTURES.resolveSibling("format-2");
    private static final Path THIRD = FIXTURES.resolveSibling("format-3");
    private static final Path DATA = FIXTURES.resolve("simulated.csv");

    private static Path copy(Path folder, Path into) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.toList()) {
                Files.copy(file, into.resolve(folder.getParent().relativize(file)));
            }
        }
        return into.resolve(folder.getFileName());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "format-1/default",
                "format-1/paper",
                "format-1/forest",
                "format-1/minirocket",
                "format-2/hierarchical",
                "format-2/probe",
                "format-2/svm",
                "format-2/charm-forest",
                "format-2/resnet",
                "format-3/conv-attention",
                "format-3/extra-trees",
                "format-3/stated-axes",
                "format-4/decoded",
                "format-4/with-exemplars"
            })
    void aModelGivesTheLabelsThatItGave(String name) throws IOException {
        assertLabels(FIXTURES.resolveSibling(name + ".safetensors"), FIXTURES.resolveSibling(name + ".csv"));
    }

    private static void assertLabels(Path model, Path timeline) throws IOException {
        List<Prediction> now = Saga.defaults().quiet().load(model).predict(DATA);
        List<String> then = Files.readAllLines(timeline);
        assertThat(now).hasSize(then.size() - 1);
        for (int window = 0; window < now.size(); window++) {
            String[] cells = then.get(window + 1).split(",");
            assertThat(now.get(window).label()).isEqualTo(cells[2]);
            assertThat(now.get(window).highLevelLabel())
                    .isEqualTo(Arrays.stream(cells).skip(4).findFirst());
            assertThat(now.get(window).probability()).isCloseTo(Double.parseDouble(cells[3]), within(1e-3));
        }
    }

    @Test
    void theSettingsOfADecodedRunRepeatIt(@TempDir Path run) throws IOException {
        Path fourth = FIXTURES.resolveSibling("format-4");
        Cli.succeed("train", DATA, "--config", fourth.resolve("decoded.toml"), "--out", run);
        assertLabels(run.resolve("model.safetensors"), fourth.resolve("decoded.csv"));
    }

    @Test
    void aSearchWithTimeScalesGoesOnFromItsJournals(@TempDir Path home) throws IOException {
        Path search = copy(FIXTURES.resolveSibling("format-4/search"), home);

        assertThat(Cli.succeed(
                                "search",
                                DATA,
                                "--budget 1 --config",
                                FIXTURES.resolveSibling("format-4/decoded.toml"),
                                "--out",
                                search)
                        .err())
                .doesNotContain("Time scale", "Head");
        assertThat(search.resolve("report.html")).content().contains("3 time scales");
        assertThat(search.resolve("run.toml")).content().contains("timeline.window_scale = 1.0", "ridge.penalty = 0.3");
    }

    @Test
    void peopleGetTheScoresThatTheyGot() throws IOException {
        Path folder = FIXTURES.resolveSibling("people-1");
        List<String> now = Cli.succeed("verify", folder.resolve("people.safetensors"), DATA, "--user ann")
                .out()
                .lines()
                .toList();
        List<String> then = Files.readAllLines(folder.resolve("ann.csv"));
        assertThat(now).hasSameSizeAs(then);
        for (int row = 1; row < then.size(); row++) {
            assertThat(Double.parseDouble(now.get(row).split(",")[3]))
                    .isCloseTo(Double.parseDouble(then.get(row).split(",")[3]), within(1e-3));
        }
    }

    @Test
    void modelsAreAdaptedWithAndWithoutExemplars(@TempDir Path home) {
        AtomicFiles.write(home.resolve("fix.csv"), "start,end,activity\n1,9,new\n");
        for (String name : List.of("format-3/conv-attention", "format-4/with-exemplars")) {
            Cli done = Cli.succeed(
                    "train",
                    DATA,
                    "--labels",
                    home.resolve("fix.csv"),
                    "--from",
                    FIXTURES.resolveSibling(name + ".safetensors"),
                    "--out",
                    home.resolve(name));
            assertThat(done.out()).contains("New classes: new.");
            assertThat(done.err().contains("keeps no exemplars")).isEqualTo(name.startsWith("format-3"));
        }
    }

    @Test
    void aBackboneAndACheckpointKeepTheirCurves() {
        Path fourth = FIXTURES.resolveSibling("format-4");

        assertThat(PretrainedBackbone.read(fourth.resolve("backbone.safetensors"))
                        .curves()
                        .get(3)
                        .heldOut())
                .isCloseTo(9.43813, within(1e-5));
        assertThat(new CheckpointFile(fourth.resolve("backbone.safetensors.checkpoint"))
                        .read()
                        .orElseThrow()
                        .curves()
                        .get(0)
                        .training())
                .isCloseTo(4.05882, within(1e-5));
    }

    @Test
    void aCalibratedModelKeepsItsScoreForUnknownMotion() throws IOException {
        List<String> now = Cli.succeed("predict", THIRD.resolve("conv-attention.safetensors"), DATA, "--unknown")
                .out()
                .lines()
                .toList();
        assertThat(unknownScores(now))
                .isNotEmpty()
                .containsExactly(
                        unknownScores(Files.readAllLines(THIRD.resolve("conv-attention-unknown.csv"))), within(1e-2));
    }

    private static double[] unknownScores(List<String> timeline) {
        return timeline.stream()
                .skip(1)
                .mapToDouble(row -> Double.parseDouble(row.split(",")[4]))
                .toArray();
    }

    @Test
    void anUnfinishedRunGoesOnFromItsBackboneAndCheckpoint(@TempDir Path home) throws IOException {
        Path run = copy(FIXTURES.resolve("unfinished-run"), home);
        assertThat(Cli.succeed("train", DATA, "--config", run.resolve("run.toml"), "--out", run)
                        .err())
                .contains("Fine-tuning resumes after epoch")
                .doesNotContain("Pretraining");
    }

    @Test
    void anUnfinishedRunOfTheThirdFormatEndsInTheModelThatItWouldHave(@TempDir Path home) throws IOException {
        Path run = copy(THIRD.resolve("unfinished-run"), home);
        assertThat(Cli.succeed("train", DATA, "--config", run.resolve("run.toml"), "--out", run)
                        .err())
                .contains("Fine-tuning resumes after epoch")
                .doesNotContain("Pretraining");
        assertLabels(run.resolve("model.safetensors"), THIRD.resolve("finished-run.csv"));
    }

    @Test
    void anUnfinishedRunOfTheEarlierDefaultRecipeGoesOnUnderItsOwnCommand(@TempDir Path home) throws IOException {
        Path run = copy(FIXTURES.resolve("unfinished-run"), home);
        assertThat(Cli.succeed(
                                "train",
                                DATA,
                                "--task activity --split window --set window.length=40 --set finetune.epochs=4 --set finetune.head=pooled",
                                "--set pretrain.epochs=1 --set pretrain.steps_per_epoch=5 --out",
                                run)
                        .err())
                .contains("Fine-tuning resumes after epoch");
    }

    @Test
    void aGridOfTheEarlierDefaultRecipeKeepsItsResults(@TempDir Path home) throws IOException {
        Path grid = copy(SECOND.resolve("default-grid"), home);
        assertThat(Cli.succeed("run", grid.resolve("experiment.toml"), "--dry-run --data-dir", FIXTURES, "--out", grid)
                        .out())
                .startsWith("2 runs, 0 still to do");
    }

    /** The simulated recording, with its activities as placements. */
    private static Path placements(Path home) throws IOException {
        return Files.writeString(
                home.resolve("placement.csv"), Files.readString(DATA).replaceFirst("activity", "placement"));
    }

    @Test
    void aGridFromBeforeTheTasksHadPresetsKeepsItsResults(@TempDir Path home) throws IOException {
        Path grid = copy(FIXTURES.resolveSibling("format-3/placement-grid"), home);
        placements(home);
        assertThat(Cli.succeed("run", grid.resolve("experiment.toml"), "--dry-run --data-dir", home, "--out", grid)
                        .out())
                .startsWith("2 runs, 0 still to do");
    }

    @Test
    void aSearchOfWholeRunsOfTheDefaultRecipeGoesOnAsItWas(@TempDir Path home) throws IOException {
        Path search = copy(FIXTURES.resolveSibling("format-3/placement-search"), home);
        assertThat(Cli.succeed(
                                "search",
                                placements(home),
                                "--budget 3 --task placement --config",
                                FIXTURES.resolve("settings.toml"),
                                "--out",
                                search)
                        .err())
                .contains("Trial 3 of")
                .doesNotContain("Trial 2 of");
        assertThat(Files.readAllLines(search.resolve("trials.jsonl")).get(2)).doesNotContain("rotation");
        assertThat(search.resolve("run.toml")).content().contains("pretrain.neighbours = 0.3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"grid-in-rungs", "grid-with-heads"})
    void aGridRepeatsNoTrialOfItsSearch(String name, @TempDir Path home) throws IOException {
        Path grid = copy(THIRD.resolve(name), home);
        Object[] command = {"run", grid.resolve("experiment.toml"), "--data-dir", FIXTURES, "--out", grid};
        assertThat(Cli.succeed(List.of(command), "--dry-run").out()).startsWith("1 runs, 0 still to do");
        try (DirectoryStream<Path> results = Files.newDirectoryStream(grid.resolve("runs"), "*.json")) {
            Files.delete(results.iterator().next());
        }
        assertThat(Cli.succeed(command).err()).contains("Run 1 of 1").doesNotContain("validation macro-F1");
    }

    @Test
    void aFurtherSeedOfAGridInRungsHasNoSearchOfTheHeadEither(@TempDir Path home) throws IOException {
        Path grid = copy(THIRD.resolve("grid-in-rungs"), home);
        Path file = Files.writeString(
                home.resolve("more.toml"), "seeds = [0, 1]\n" + Files.readString(grid.resolve("experiment.toml")));
        assertThat(Cli.succeed("run", file, "--data-dir", FIXTURES, "--out", grid)
                        .err())
                .containsOnlyOnce("Trial 2 of 2")
                .doesNotContain("Head");
    }

    @ParameterizedTest
    @ValueSource(strings = {"search-in-rungs", "search-with-heads"})
    void aSearchInRungsGoesOnFromItsJournals(String name, @TempDir Path home) throws IOException {
        Path search = copy(THIRD.resolve(name), home);
        assertThat(Cli.succeed(
                                "search",
                                DATA,
                                "--budget 2 --config",
                                FIXTURES.resolve("settings.toml"),
                                "--out",
                                search)
                        .err())
                .doesNotContain("Trial 1", "Trial 2", "Rung", "Head");
        assertThat(search.resolve("report.html")).content().contains("with a standard error of");
    }

    @Test
    void aSearchGoesOnFromItsJournal(@TempDir Path home) throws IOException {
        Path search = copy(FIXTURES.resolve("search"), home);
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
        Path grid = copy(FIXTURES.resolve("grid"), home);
        assertThat(Cli.succeed("run", grid.resolve("experiment.toml"), "--dry-run --data-dir", FIXTURES, "--out", grid)
                        .out())
                .startsWith("1 runs, 0 still to do");
        assertThat(Cli.succeed("run", grid.resolve("experiment.toml"), "--data-dir", FIXTURES, "--out", grid)
                        .out())
                .contains("forest");
    }

    @Test
    void aCrossModalBackboneStillPlacesItsClips(@TempDir Path home) throws IOException {
        Path paired = copy(SECOND.resolve("paired"), home);
        Files.copy(DATA, paired.resolve("simulated.csv"));
        Cli.succeed(
                "train",
                paired,
                "--config",
                paired.resolve("settings.toml"),
                "--backbone",
                paired.resolve("backbone.safetensors"),
                "--out",
                home.resolve("run"));
        assertLabels(home.resolve("run/model.safetensors"), paired.resolve("zero-shot.csv"));
    }

    @Test
    void anExperimentKeepsItsFurtherScores(@TempDir Path home) throws IOException {
        Path grid = copy(SECOND.resolve("grid"), home);
        Cli run = Cli.succeed("run", grid.resolve("experiment.toml"), "--data-dir", FIXTURES, "--out", grid);
        assertThat(run.out()).contains("Accuracy in 8 bits", "probe on activity", "Sizes");
        assertThat(run.err()).doesNotContain("Fine-tuning");
    }
}
