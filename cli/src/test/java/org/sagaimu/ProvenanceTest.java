package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sagaimu.core.internal.Sha256;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.nn.internal.store.Provenance;
import org.sagaimu.readers.internal.simulate.GaitSimulator;

/** A run says what it really used, and what that has seen. */
class ProvenanceTest {
    private static final String SHORT =
            "--task activity --recipe paper --shots 2 --set window.length=40 --set pretrain.backbone=compact --set pretrain.epochs=1 --set finetune.epochs=1 --set pretrain.steps_per_epoch=2 --set finetune.steps_per_epoch=2";

    @TempDir
    static Path home;

    private static Path data;
    private static Path first;

    @BeforeAll
    static void trainAndThenAddAColumn() throws IOException {
        data = home.resolve("data");
        first = home.resolve("first");
        GaitSimulator.write(data, 1, 4, 4.5);
        Cli.succeed("train", data, SHORT, "--out", first);
        Path manifest = data.resolve("manifest.csv");
        Files.write(
                manifest,
                Files.readAllLines(manifest).stream()
                        .map(line -> line + (line.startsWith("file") ? ",site" : ",lab"))
                        .toList());
    }

    @ParameterizedTest
    @CsvSource({
        "--backbone, backbone.safetensors, pretrained on another split",
        "--teacher, model.safetensors, teacher was trained on moments"
    })
    void aLeakIsFoundInTheSamplesWhateverTheLabels(String flag, String file, String warning, @TempDir Path out) {
        assertThat(Cli.succeed("train", data, SHORT, flag, first.resolve(file), "--out", out.resolve("same"))
                        .err())
                .doesNotContain(warning);
        assertThat(Cli.succeed(
                                "train",
                                data,
                                SHORT,
                                flag,
                                first.resolve(file),
                                "--split recording --out",
                                out.resolve("other"))
                        .err())
                .contains(warning);
    }

    @Test
    void theNetworkAndTheParentThatWereUsedAreRecorded(@TempDir Path out) throws IOException {
        Path backbone = first.resolve("backbone.safetensors");
        Cli.succeed(
                "train",
                data,
                "--task activity --method resnet --set finetune.epochs=1 --set finetune.steps_per_epoch=2 --backbone",
                backbone,
                "--out",
                out.resolve("run"));
        Cli.succeed("probe", backbone, data, "--task placement --out", out.resolve("probe"));
        for (String run : List.of("run", "probe")) {
            Provenance provenance =
                    Model.read(out.resolve(run).resolve("model.safetensors")).provenance();
            assertThat(out.resolve(run).resolve("run.toml")).hasContent(provenance.settings());
            assertThat(provenance.settings()).contains("pretrain.backbone = 'compact'", backbone.toString());
            assertThat(provenance.parents())
                    .singleElement()
                    .extracting(Provenance.Parent::sha256)
                    .isEqualTo(Sha256.hex(Files.readAllBytes(backbone)));
        }
    }

    @Test
    void aStepThatIsSkippedIsNamedWithItsReason(@TempDir Path out) {
        String skipped = "Self-training: skipped, because the recordings are too short";
        assertThat(Cli.succeed("train", data, SHORT, "--set finetune.self_training=true --out", out)
                        .out())
                .contains("Pretraining: the compact backbone, 2 steps", skipped);
        assertThat(out.resolve("report.html")).content().contains(skipped);
    }
}
