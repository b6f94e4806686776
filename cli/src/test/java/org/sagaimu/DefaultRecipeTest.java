package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.readers.internal.simulate.GaitSimulator;

/** The default recipe and its baselines, on simulated recordings. */
class DefaultRecipeTest {
    private static final String SHORT =
            "--set window.length=40 --set pretrain.epochs=1 --set pretrain.steps_per_epoch=10";

    @TempDir
    static Path home;

    private static Path data;

    @BeforeAll
    static void simulate() {
        data = home.resolve("data");
        GaitSimulator.write(data, 1, 4, 12);
    }

    private static Cli train(Path out, String more) {
        return Cli.succeed("train", data, SHORT, more, "--out", out);
    }

    private static double macroF1(Path run) throws IOException {
        return new ObjectMapper()
                .readTree(run.resolve("metrics.json").toFile())
                .at("/test/macro_f1")
                .asDouble();
    }

    @Test
    void itLearnsFromTwoLabelsAClassWithTheSameBitsOnAnyThreadsAndExports(@TempDir Path out) throws IOException {
        assertThat(train(out.resolve("two"), "--task activity --shots 2 --threads 2")
                        .out())
                .contains("pseudo-labels", "ridge head");
        train(out.resolve("one"), "--task activity --shots 2 --threads 1");
        Path model = out.resolve("one/model.safetensors");
        assertThat(model).hasSameBinaryContentAs(out.resolve("two/model.safetensors"));
        assertThat(macroF1(out.resolve("one"))).isGreaterThan(0.4);
        assertThat(out.resolve("one/report.html")).content().contains("What pretraining sees");
        Cli.succeed("export", model, "--format onnx --out", out.resolve("onnx"));
    }

    /** There are six activities, four users and three placements. Guessing among n classes scores 1 / n at best. */
    @ParameterizedTest
    @CsvSource({
        "0.7, --task activity",
        "0.5, --task user --shots 30 --split time",
        "0.55, --task placement --shots 12 --split time --set window.sensors=acc",
        "0.35, --task activity --shots 1 --set window.length=8",
        "0.55, --task activity --shots 1 --set window.placements=all",
        "0.55, --task activity --shots 1 --set pretrain.weights.contrast=1 --set pretrain.weights.within_wearer=0",
        "0.55, --task activity --shots 1 --set pretrain.backbone=compact --set pretrain.weights.across_wearers=0"
    })
    void aSmallModelLearnsUnderOtherSettings(double least, String settings, @TempDir Path out) throws IOException {
        train(out, settings);
        assertThat(macroF1(out)).isGreaterThan(least);
        assertThat(Model.read(out.resolve("model.safetensors"))
                        .network("")
                        .graph()
                        .parameterCount())
                .isLessThan(300_000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"features", "extra-trees --set baseline.self_training=true"})
    void aBaselineSelfTrainsWithoutPretraining(String method, @TempDir Path out) throws IOException {
        assertThat(train(out, "--task activity --shots 2 --method " + method).out())
                .contains("pseudo-labels")
                .doesNotContain("Pretraining:");
        assertThat(macroF1(out)).isGreaterThan(0.3);
        assertThat(Saga.defaults()
                        .quiet()
                        .load(out.resolve("model.safetensors"))
                        .classes())
                .hasSizeGreaterThan(2);
    }

    @Test
    void aGridComparesOneMethodWithTheOthers(@TempDir Path out) throws IOException {
        Path file = Files.writeString(out.resolve("grid.toml"), """
                shots = [1, 2]
                compare = "features"
                methods = ["features", "extra-trees"]
                settings.window.length = 40
                datasets = [{ file = "data", tasks = ["activity", "placement"] }]
                """);
        assertThat(Cli.succeed("run", file, "--data-dir", home, "--out", out.resolve("grid"))
                        .out())
                .containsPattern(
                        "1 and 2 a class +extra-trees +0\\.\\d+ +\\d\\.\\d+ +[-+]0\\.\\d+ +[-+]\\S+ to [-+]\\S+ +\\d of 2")
                .contains("best other");
    }
}
