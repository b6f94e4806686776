package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.readers.internal.simulate.GaitSimulator;

class ExportTest {
    @TempDir
    static Path home;

    private static Path data;
    private static Path resnet;
    private static Path teacher;

    @BeforeAll
    static void trainOnce() {
        data = home.resolve("gait");
        GaitSimulator.write(data, 1, 5, 9);
        Cli.succeed(
                "train", data, "--task activity --method forest --set window.length=60 --out", home.resolve("forest"));
        teacher = home.resolve("forest/model.safetensors");
        Cli.succeed(
                "train",
                data,
                "--task activity --method resnet --shots 1 --set resnet.filters=16 --set finetune.epochs=10 --teacher",
                teacher,
                "--out",
                home.resolve("resnet"));
        resnet = home.resolve("resnet/model.safetensors");
    }

    private static double accuracy(Object... flags) throws IOException {
        return new ObjectMapper()
                .readTree(Cli.succeed("evaluate", resnet, data, "--task activity --json", List.of(flags))
                        .out())
                .get("accuracy")
                .asDouble();
    }

    @Test
    void aStudentOfOneLabelAClassLearnsFromItsTeacher() throws IOException {
        assertThat(accuracy()).isGreaterThan(0.7);
        assertThat(home.resolve("resnet/report.html"))
                .content()
                .contains("Accuracy by user and class", "learned from a teacher")
                .doesNotContain("too high");
    }

    @Test
    void aTeacherThatHasSeenTheTestPartIsWarnedOf(@TempDir Path out) {
        assertThat(Cli.succeed(
                                "train",
                                data,
                                "--task activity --method resnet --split window --set finetune.epochs=1 --teacher",
                                teacher,
                                "--out",
                                out)
                        .err())
                .contains("the scores are too high");
    }

    @Test
    void fixedPointIsScoredBeforeFlashing() throws IOException {
        assertThat(accuracy("--bits 16 --calibrate", data)).isCloseTo(accuracy(), within(0.006));
        assertThat(accuracy("--bits 8 --aware --calibrate", data)).isCloseTo(accuracy(), within(0.04));
    }

    @Test
    void anExportIsWrittenOnceAndOnlyIfItFits(@TempDir Path out) {
        List<Object> export = List.of("export", resnet, "--format c --bits 16 --calibrate", data, "--out", out);
        assertThat(Cli.refusal(export, "--ram 1000")).contains("--ram", "1000 are free");
        assertThat(Cli.refusal(export, "--flash 1000")).contains("--flash");
        assertThat(out).isEmptyDirectory();
        assertThat(Cli.succeed(export).out()).contains("flash (bytes)", "RAM (bytes)", "multiply-adds");
        assertThat(Cli.refusal(export)).contains("--overwrite");
        assertThat(Cli.refusal("export", resnet, "--format c --bits 8 --overwrite --out", out))
                .contains("--calibrate");
        assertThat(Cli.refusal("export", teacher, "--format onnx --out", out)).contains("no network");
    }

    @ParameterizedTest
    @ValueSource(strings = {"default.safetensors", "paper.safetensors", "unfinished-run/backbone.safetensors"})
    void releasedModelsAndBackbonesExport(String name, @TempDir Path out) {
        Path file = Path.of("src/test/resources/format-1", name);
        assertThat(Cli.succeed("export", file, "--format onnx --out", out).out())
                .contains("ONNX Runtime is within");
        assertThat(Cli.succeed("export", file, "--format c --bits 8 --out", out).out())
                .contains("8-bit weights");
        assertThat(Cli.refusal("export", file, "--format c --bits 16 --overwrite --out", out))
                .contains("--method resnet");
    }

    @Test
    void aGridWarnsOfALeakingTeacherAndScoresInBitsWhatItCan(@TempDir Path out) throws IOException {
        Files.writeString(out.resolve("grid.toml"), """
     bits = [8]
     shots = [2]
     datasets = [{ file = "gait", tasks = ["activity"] }]
     methods = ["scratch", { name = "resnet", teacher = "scratch" }]
     settings = { split.by = "window", finetune = { epochs = 1, steps_per_epoch = 2 } }
     """);
        Cli.succeed("run", out.resolve("grid.toml"), "--data-dir", home, "--out", out.resolve("grid"));
        assertThat(out.resolve("grid/tables.md")).content().contains("the scores are too high", "Accuracy in 8 bits");
    }
}
