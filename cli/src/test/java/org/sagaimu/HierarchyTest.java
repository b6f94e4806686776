package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.downstream.internal.hierarchy.Hierarchy;
import org.sagaimu.downstream.internal.hierarchy.NetworkSize;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.pipeline.internal.settings.Overrides;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.readers.internal.simulate.GaitSimulator;

class HierarchyTest {
    private static final String SHORT =
            "--task activity --set window.length=100 --set window.overlap=0 --set hierarchy.length=25";

    @TempDir
    static Path home;

    private static Path data;

    @BeforeAll
    static void trainOnce() {
        data = home.resolve("gait");
        GaitSimulator.write(data, 1, 5, 7);
        Cli.succeed("train", data, SHORT, "--method egocharm --set finetune.epochs=5 --out", home.resolve("ego"));
        Cli.succeed(
                "probe", home.resolve("ego/model.safetensors"), data, "--task placement --out", home.resolve("probe"));
    }

    private static JsonNode metrics(Path run) throws IOException {
        return new ObjectMapper().readTree(run.resolve("metrics.json").toFile());
    }

    @Test
    void egoCharmHasThePapersSizes() {
        Settings settings = Overrides.NONE.with("method", "egocharm", "test").resolve();
        Hierarchy shape = settings.hierarchy();
        Graph encoder = Graph.of(
                Outputs.EMBEDDING,
                shape.low()
                        .encoder(
                                Node.input(6, shape.length()),
                                shape,
                                window -> settings.encode(
                                        window, settings.window().windowing())));
        List<NetworkSize> levels =
                NetworkSize.ofLevels(shape.classifier(encoder, settings.window().length(), 9));
        assertThat(levels.get(0).parameters()).isLessThan(25_000);
        // 30 steps of 3 gates of 128 on 160 inputs, and the last layer.
        assertThat(levels.get(1)).isEqualTo(new NetworkSize("high level", 63_369, 30 * 3 * 128 * 160 + 128 * 9));
    }

    @Test
    void theProbeOfThreeClassesHas99ParametersAControlAndAPlot() throws IOException {
        JsonNode metrics = metrics(home.resolve("probe"));
        assertThat(metrics.at("/test/classes")).hasSize(3);
        assertThat(metrics.at("/levels/1/parameters").asInt()).isEqualTo(99);
        assertThat(metrics.at("/test/accuracy").asDouble()).isGreaterThan(0.38);
        assertThat(metrics.at("/untrained_control/windows").asInt()).isEqualTo(5 * 6 * 3 * 14);
        assertThat(home.resolve("probe/report.html"))
                .content()
                .contains("4 folds, split by user", "untrained encoder", "Embeddings");
    }

    @Test
    void aProbePredictsBothLevelsOnOneTimeline() throws IOException {
        Path file;
        try (Stream<Path> files = Files.list(data.resolve("u1"))) {
            file = files.sorted().findFirst().orElseThrow();
        }
        List<String> high = Cli.succeed("predict", home.resolve("ego/model.safetensors"), file, "--rate-hz 50")
                .out()
                .lines()
                .toList();
        List<String> both = Cli.succeed("predict", home.resolve("probe/model.safetensors"), file, "--rate-hz 50")
                .out()
                .lines()
                .toList();
        assertThat(both).hasSize(1 + 14).startsWith("start,end,label,probability,high_label,high_probability");
        for (int row = 0; row < 12; row++) {
            assertThat(both.get(1 + row)).endsWith("," + high.get(1 + row / 4).split(",", 3)[2]);
        }
        assertThat(both.get(14)).endsWith(",,");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--method charm --set finetune.learning_rate=0.003",
                "--method mlp",
                "--method svm",
                "--method charm-forest",
                "--method egocharm --set hierarchy.low=features --set hierarchy.high=lstm",
                "--method egocharm --set hierarchy.low=backbone --set pretrain.epochs=1 --set finetune.freeze=true --set finetune.epochs=10"
            })
    void everyKindLearnsAndIsStored(String flags, @TempDir Path out) throws IOException {
        Cli.succeed("train", data, SHORT, flags, "--out", out);
        assertThat(metrics(out).at("/test/accuracy").asDouble()).isGreaterThan(0.3);
        assertThat(Saga.defaults()
                        .quiet()
                        .evaluate(out.resolve("model.safetensors"), data, "activity")
                        .accuracy())
                .isGreaterThan(0.45);
    }

    @Test
    void theSweepStaysWithinTheBudget(@TempDir Path out) throws IOException {
        Cli.succeed(
                "search",
                data,
                SHORT,
                "--method egocharm --budget 4 --set finetune.epochs=1 --set hierarchy.budget=6000 --out",
                out);
        assertThat(Files.readAllLines(out.resolve("trials.jsonl")))
                .hasSize(4)
                .allMatch(line -> line.contains("\"score\"") && line.contains("hierarchy.dilations"));
        assertThat(metrics(out).at("/levels/0/parameters").asInt()).isLessThanOrEqualTo(6000);
    }

    @Test
    void faultsAreRefused(@TempDir Path out) {
        assertThat(Cli.refusal("train", data, SHORT, "--method egocharm --set hierarchy.length=30 --out", out))
                .contains("no multiple of 30");
        assertThat(Cli.refusal(
                        "probe",
                        home.resolve("ego/model.safetensors"),
                        data,
                        "--task user --overwrite --out",
                        home.resolve("ego")))
                .contains("would replace the model");
    }

    @Test
    void aProbeOnTheEncodersOwnTaskIsWarnedOf(@TempDir Path out) {
        assertThat(Cli.succeed(
                                "probe",
                                home.resolve("ego/model.safetensors"),
                                data,
                                "--task activity --set split.folds=2 --out",
                                out)
                        .err())
                .contains("the scores are too high");
        assertThat(home.resolve("probe/report.html")).content().doesNotContain("too high");
    }

    @Test
    void aGivenLowLevelIsCheckedBeforeAnythingIsWritten(@TempDir Path out) {
        Cli.succeed(
                "pretrain",
                data,
                "--seed 1 --set window.length=25 --set pretrain.epochs=1 --set pretrain.steps_per_epoch=1 --out",
                out.resolve("short"));
        List<Object> train = List.of(
                "train",
                data,
                "--task activity --method egocharm --set hierarchy.low=backbone --set hierarchy.length=25 --set finetune.epochs=1 --backbone",
                out.resolve("short/backbone.safetensors"),
                "--out",
                out.resolve("long"));
        assertThat(Cli.refusal(train, "--set window.length=110")).contains("no multiple of 25");
        assertThat(out.resolve("long")).doesNotExist();
        assertThat(Cli.succeed(train, "--set window.length=100").err()).contains("pretrained on another split");
    }
}
