package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sagaimu.api.internal.jobs.FolderLock;
import org.sagaimu.data.BadInputException;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.neural.NeuralClassifier;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.pretrain.internal.PretrainedBackbone;
import org.sagaimu.readers.internal.simulate.GaitSimulator;

class TrainTest {
    private static final String SHORT =
            "--task activity --recipe paper --shots 3 --set window.length=40 --set pretrain.epochs=4 --set finetune.epochs=20";

    @TempDir
    static Path home;

    private static Path data;
    private static Path first;

    @BeforeAll
    static void trainOnce() {
        data = home.resolve("data");
        first = home.resolve("first");
        GaitSimulator.write(data, 1, 4, 6.5);
        Cli.succeed("train", data, SHORT, "--threads 2 --out", first);
    }

    private static void assertSameModel(Path run) {
        assertThat(run.resolve("model.safetensors")).hasSameBinaryContentAs(first.resolve("model.safetensors"));
        assertThat(run.resolve("backbone.safetensors")).hasSameBinaryContentAs(first.resolve("backbone.safetensors"));
        assertThat(run.resolve("metrics.json")).hasSameBinaryContentAs(first.resolve("metrics.json"));
    }

    @Test
    void aRunHoldsItsFiles() throws IOException {
        assertThat(first.toFile().list())
                .containsExactlyInAnyOrder(
                        "model.safetensors",
                        "backbone.safetensors",
                        "run.toml",
                        "report.html",
                        "metrics.json",
                        "curves.csv",
                        ".lock");
        JsonNode metrics =
                new ObjectMapper().readTree(first.resolve("metrics.json").toFile());
        assertThat(metrics.get("labelled_windows").asInt())
                .isEqualTo(3 * metrics.at("/test/classes").size());
        assertThat(metrics.get("validation_labels").asInt()).isZero();
        assertThat(metrics.get("test").fieldNames())
                .toIterable()
                .contains("accuracy", "macro_f1", "balanced_accuracy", "confusion");
        assertThat(first.resolve("run.toml")).content().contains("split.by = 'user'");
    }

    @Test
    void itsSettingsRepeatItOnOneThread(@TempDir Path out) {
        Cli.succeed("train", data, "--threads 1 --config", first.resolve("run.toml"), "--out", out);
        assertSameModel(out);
    }

    @Test
    void itResumesAfterKillsWithTheSameBits(@TempDir Path out) throws Exception {
        Object[] command = {"train", data, SHORT, "--out", out};
        Cli.killWhen(() -> Files.exists(out.resolve("backbone.safetensors.checkpoint")), command);
        assertThat(Cli.refusal("train", data, SHORT, "--seed 5 --out", out))
                .contains("unfinished", "seed was 0 and is now 5");
        Cli.killWhen(() -> Files.exists(out.resolve("model.safetensors.checkpoint")), command);
        assertThat(Cli.succeed(command).err())
                .contains("Fine-tuning resumes after epoch")
                .doesNotContain("Pretraining");
        assertSameModel(out);
    }

    @Test
    void aFinishedRunIsReplacedOnlyWhenAsked(@TempDir Path out) {
        Saga saga = Saga.defaults()
                .quiet()
                .set("method", "scratch")
                .set("labels.shots", 1)
                .set("finetune.epochs", 1);
        saga.train(data, "activity", out);
        assertThatThrownBy(() -> saga.train(data, "placement", out))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("finished run");
        assertThat(out.resolve("run.toml")).content().contains("activity");
        assertThat(saga.overwrite()
                        .set("split.by", "window")
                        .train(data, "user", out)
                        .json())
                .contains("equal_error_rate");
        assertThat(out.resolve("report.html")).content().contains("leaks");
    }

    @Test
    void aFolderInUseIsRefused(@TempDir Path out) {
        try (FolderLock held = new FolderLock(out)) {
            assertThat(Cli.refusal("train", data, SHORT, "--out", out)).contains("another run is using");
            assertThat(held).isNotNull();
        }
    }

    @Test
    void pretrainingThenTrainingEqualsOneRun(@TempDir Path out) {
        Saga saga = Saga.defaults().quiet().config(first.resolve("run.toml"));
        Path backbone = saga.pretrain(data, out.resolve("backbone"));
        Cli.succeed("train", data, SHORT, "--backbone", backbone, "--out", out.resolve("run"));
        assertThat(values(out.resolve("run/model.safetensors"), Outputs.LOGITS))
                .isEqualTo(values(first.resolve("model.safetensors"), Outputs.LOGITS));
    }

    @Test
    void aFrozenBackboneKeepsItsValuesAndAnotherSplitIsFlagged(@TempDir Path out) {
        Path backbone = first.resolve("backbone.safetensors");
        Cli result = Cli.succeed(
                "train",
                data,
                SHORT,
                "--split window --set finetune.freeze=true --set finetune.head=pooled --backbone",
                backbone,
                "--out",
                out);
        assertThat(result.err()).contains("pretrained on another split");
        assertThat(values(out.resolve("model.safetensors"), Outputs.EMBEDDING))
                .isEqualTo(PretrainedBackbone.read(backbone)
                        .network()
                        .upTo(Outputs.EMBEDDING)
                        .values());
    }

    private static float[] values(Path model, String output) {
        return ((NeuralClassifier) Model.read(model).classifier())
                .network()
                .upTo(output)
                .values();
    }

    @Test
    void evaluateScoresEveryWindowWithTheModelsOwnPreprocessing() throws IOException {
        Cli result = Cli.succeed("evaluate", first.resolve("model.safetensors"), data, "--task activity --json");
        int windows = Saga.defaults().set("window.length", 40).inspect(data).windows();
        assertThat(new ObjectMapper().readTree(result.out()).get("windows").asInt())
                .isEqualTo(windows);
        assertThat(result.err()).contains("training windows");
        assertThat(Cli.refusal("evaluate", first.resolve("model.safetensors"), data, "--task user"))
                .contains("the model's classes");
    }

    @Test
    void aLossThatIsNotFiniteStopsTheRun(@TempDir Path out) {
        Cli result = Cli.run("train", data, SHORT, "--set pretrain.learning_rate=1e30 --out", out);
        assertThat(result.exit()).isEqualTo(1);
        assertThat(result.err()).contains("training stopped", "learning rate").doesNotContain("\tat ");
        assertThat(out.resolve("model.safetensors")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--task mood | activity, placement, user",
                "--seed 1 | no task is named",
                "--task user --split user | --split",
                "--task activity --label-rate 5 | 5% is 0.05",
                "--task activity --label-rate 0.1 --shots 2 | exclude each other",
                "--task activity --method sagga | The nearest is saga",
                "--task activity --set epochs=3 | pretrain.epochs",
                "--task activity --set pretrain.epochs=2.5 | a whole number",
                "--task activity --set finetune.head=lstm | gru, pooled",
                "--task activity --threads 0 | 1 or more",
                "--task activity --lable-rate 0.1 | Did you mean --label-rate",
                "--task activity --backbone nowhere | no such file"
            })
    void aWrongCallIsRefusedBeforeAnythingIsWritten(String flags, String message, @TempDir Path parent) {
        assertThat(Cli.refusal("train", data, flags, "--out", parent.resolve("run")))
                .contains(message);
        assertThat(parent).isEmptyDirectory();
    }

    @Test
    void mainGetsTheVectorKernelsWithNoFlag() throws Exception {
        Process process = Cli.process(
                        List.of(), "evaluate", first.resolve("model.safetensors"), data, "--task activity")
                .redirectErrorStream(true)
                .start();
        assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .contains("macro-F1")
                .doesNotContain("plain loops");
        assertThat(process.waitFor()).isZero();
    }
}
