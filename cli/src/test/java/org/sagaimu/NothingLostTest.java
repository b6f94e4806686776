package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.api.internal.report.Figure;
import org.sagaimu.api.internal.report.Page;
import org.sagaimu.data.BadInputException;

/** No command loses a result or a user's file, or says that it has succeeded when it has not. */
class NothingLostTest {
    private static final Path DATA = Path.of("src/test/resources/format-1/simulated.csv");
    private static final Path MODEL = DATA.resolveSibling("default.safetensors");
    private static final String SHORT =
            "--task activity --split time --recipe paper --set window.length=40 --set pretrain.epochs=1 --set finetune.epochs=1";

    @TempDir
    Path home;

    private Path table(String name, String header, int rows, IntFunction<String> row) throws IOException {
        return Files.writeString(
                home.resolve(name),
                IntStream.range(0, rows)
                        .mapToObj(row)
                        .collect(Collectors.joining(
                                "\n", "time_s,acc_x (g),acc_y (g),acc_z (g)" + header + "\n", "\n")));
    }

    @Test
    void stillRecordingsGetTheirModelScoresAndFigures() throws IOException {
        Path still = table(
                "still.csv",
                ",activity",
                2400,
                row -> row / 20.0
                        + (row / 200 % 2 == 0 ? ",0.00%d,0,1,standing" : ",1,0.00%d,0,lying").formatted(row % 7));
        assertThat(Cli.succeed("train", still, SHORT, "--out", home.resolve("run"))
                        .err())
                .doesNotContain("could not be drawn");
        assertThat(home.resolve("run/metrics.json")).exists();
        assertThat(home.resolve("run/report.html")).content().contains("The period mask");
    }

    @Test
    void aFigureThatFailsIsAWarning() {
        Page page = new Page("title")
                .figures(List.of(new Figure(
                        "Uneven",
                        "x",
                        "y",
                        List.of(new Figure.Series("s", Figure.Style.LINE, new double[2], new double[3])))));
        assertThat(page.html()).contains("Uneven could not be drawn");
    }

    @ParameterizedTest
    @ValueSource(strings = {"run.toml", "report.html", "unfinished"})
    void aRunLeavesTheUsersFileAlone(String name) throws IOException {
        Files.writeString(home.resolve(name), "seed = 3\n");
        assertThat(Cli.refusal("train", DATA, SHORT, "--out", home)).contains(name, "--overwrite");
        assertThat(home.resolve(name)).hasContent("seed = 3\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"experiment.toml", "label-efficiency-1.svg"})
    void anExperimentLeavesTheUsersFileAlone(String name) throws IOException {
        Files.writeString(home.resolve(name), "title = 'mine'\n");
        assertThat(Cli.refusal(
                        "run",
                        DATA.resolveSibling("grid/experiment.toml"),
                        "--data-dir",
                        DATA.getParent(),
                        "--out",
                        home))
                .contains(name);
        assertThat(home.resolve(name)).hasContent("title = 'mine'\n");
    }

    @Test
    void theDemoRefusesBeforeItWrites() throws IOException {
        Files.writeString(home.resolve("metrics.json"), "{}");
        Cli.refusal("demo", "--out", home);
        assertThat(home.toFile().list()).containsExactly("metrics.json");
    }

    @Test
    void noOutputReplacesAnInput() throws IOException {
        Path table =
                Files.copy(DATA, Files.createDirectory(home.resolve("data")).resolve("w.csv"));
        Path model = Files.copy(MODEL, home.resolve("model.onnx"));
        Path settings = Files.writeString(home.resolve("run.toml"), "seed = 3\n");
        for (List<Object> command : List.<List<Object>>of(
                List.of("inspect", table, "--plot", table),
                List.of("inspect", table.getParent(), "--plot", table),
                List.of("embed", model, table, "--out", model),
                List.of("embed", model, table.getParent(), "--out", table),
                List.of("export", model, "--format onnx --out", home),
                List.of("import", "limu-bert", model, "--out", model),
                List.of("train", table, SHORT, "--config", settings, "--out", home))) {
            assertThat(Cli.refusal(command, "--overwrite"))
                    .as(command.toString())
                    .contains("that it reads");
        }
        assertThat(table).hasSameBinaryContentAs(DATA);
        assertThat(model).hasSameBinaryContentAs(MODEL);
        assertThat(settings).hasContent("seed = 3\n");
    }

    @Test
    void theOldRunStaysUntilTheNewOneIsWhole() throws IOException {
        Cli.succeed("train", DATA, SHORT, "--out", home);
        byte[] old = Files.readAllBytes(home.resolve("model.safetensors"));
        assertThat(Cli.run(
                                "train",
                                DATA,
                                SHORT,
                                "--set pretrain.learning_rate=1e30 --set pretrain.epochs=4 --overwrite --out",
                                home)
                        .exit())
                .isEqualTo(1);
        assertThat(home.resolve("model.safetensors")).hasBinaryContent(old);
        assertThat(home.resolve("run.toml")).content().contains("pretrain.learning_rate = 0.001");
        Cli.succeed("train", DATA, SHORT, "--method forest --overwrite --out", home);
        assertThat(home.toFile().list())
                .containsExactlyInAnyOrder("model.safetensors", "run.toml", "report.html", "metrics.json", ".lock");
        assertThat(home.resolve("run.toml")).content().contains("forest");
    }

    @Test
    void outputThatCannotBeWrittenIsAFailure() throws IOException {
        OutputStream closed = OutputStream.nullOutputStream();
        closed.close();
        for (List<Object> command : List.<List<Object>>of(
                List.of("inspect", DATA, "--json"), List.of("evaluate", MODEL, DATA, "--task activity --json"))) {
            assertThat(Cli.exitCode(closed, OutputStream.nullOutputStream(), command))
                    .isEqualTo(1);
        }
    }

    @Test
    void theNextWriteRemovesTheTemporaryFileOfAKilledOne() throws IOException {
        Files.writeString(home.resolve(".saga-0badf00d-" + UUID.randomUUID() + ".tmp"), "half");
        Files.writeString(home.resolve(".mine.tmp"), "the user's");
        Cli.succeed("embed", MODEL, DATA, "--out", home.resolve("e.npy"));
        assertThat(home.toFile().list()).containsExactlyInAnyOrder("e.npy", "e.index.csv", ".mine.tmp");
    }

    @Test
    void tooManyClassesAndEndlessSchedulesAreRefusedByTheirLimits() throws IOException {
        Path ids = table("ids.csv", ",activity", 9000, row -> row / 20.0 + ",0,0." + row % 9 + ",1,id" + row / 3);
        assertThat(Cli.refusal("train", ids, "--task activity --out", home.resolve("run")))
                .contains("3000 different labels", "may have 2000");
        assertThat(Cli.refusal("train", DATA, SHORT, "--set finetune.epochs=2000000000 --out", home.resolve("run")))
                .contains("at most 100000 epochs");
    }

    @Test
    void theLibraryLeavesItsHostAloneAndThrowsOnlyItsPublicException() {
        Saga saga = Saga.defaults()
                .quiet()
                .set("recipe", "paper")
                .set("window.length", 40)
                .set("pretrain.epochs", 4)
                .set("finetune.epochs", 1);
        String headless = System.clearProperty("java.awt.headless");
        saga.train(DATA, "activity", home.resolve("good"));
        assertThat(System.getProperty("java.awt.headless"))
                .as("it was " + headless)
                .isNull();
        assertThatThrownBy(() -> saga.set("pretrain.learning_rate", 1e30).train(DATA, "activity", home.resolve("bad")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("learning rate");
    }

    @Test
    void aRefusalNeedsNoOptionalJar() throws Exception {
        ProcessBuilder command = Cli.process(
                List.of("--add-modules=jdk.incubator.vector"),
                "train",
                DATA,
                SHORT,
                "--set pretrain.learning_rate=1e30 --set pretrain.epochs=4 --out",
                home);
        Process process = command.command(command.command().stream()
                        .map(word -> Stream.of(word.split(File.pathSeparator, -1))
                                .filter(entry -> !entry.contains("nd4j"))
                                .collect(Collectors.joining(File.pathSeparator)))
                        .toList())
                .redirectErrorStream(true)
                .start();
        assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .contains("training stopped")
                .doesNotContain("\tat ");
    }
}
