package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.spi.ToolProvider;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.pretrain.internal.PretrainedBackbone;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.spi.Head;
import org.sagaimu.spi.PretextTask;
import org.sagaimu.spi.Reader;
import org.sagaimu.spi.Tensor;
import org.sagaimu.spi.Windows;

class PluginTest {
    private static final Path EXAMPLE = Path.of("../examples/plugin");
    private static final Path DATA = Path.of("src/test/resources/format-1/simulated.csv");
    private static final String SHORT =
            "--task activity --split time --set window.length=40 --set pretrain.epochs=1 --set pretrain.steps_per_epoch=3 --set finetune.epochs=1 --set finetune.steps_per_epoch=3";

    @TempDir
    static Path home;

    private static List<Object> example;

    @BeforeAll
    static void buildTheExample() throws IOException {
        Path jar = home.resolve("plugin.jar");
        Path classes = home.resolve("classes");
        try (Stream<Path> sources = Files.walk(EXAMPLE.resolve("src/main/java"))) {
            run(
                    "javac",
                    Stream.concat(
                            Stream.of("-proc:none", "-cp", System.getProperty("java.class.path"), "-d", classes),
                            sources.filter(Files::isRegularFile)));
        }
        run("jar", Stream.of("cf", jar, "-C", classes, ".", "-C", EXAMPLE.resolve("src/main/resources"), "."));
        example = List.of("--plugin", jar, "--config", EXAMPLE.resolve("settings.toml"));
    }

    private static void run(String tool, Stream<Object> arguments) {
        assertThat(ToolProvider.findFirst(tool)
                        .orElseThrow()
                        .run(
                                System.out,
                                System.err,
                                arguments.map(Object::toString).toArray(String[]::new)))
                .isZero();
    }

    @Test
    void theExampleTrainsAndItsFilesNeedNoPlugin(@TempDir Path out) {
        Cli.succeed("train", DATA, SHORT, example, "--out", out);
        assertThat(out.resolve("run.toml"))
                .content()
                .contains("pretrain.weights.byol = 1.0", "conv_net.width = 32", "block.share = 0.3");
        assertThat(out.resolve("report.html")).content().contains("The block mask");
        assertThat(Cli.succeed("predict", out.resolve("model.safetensors"), DATA)
                        .out())
                .contains("\n0.000,", ",walk,", ",jog,");
        Cli.succeed("export", out.resolve("model.safetensors"), "--format c --out", out.resolve("c"));
        Cli.succeed(
                "train",
                DATA,
                SHORT,
                "--set timeline.decode=false --backbone",
                out.resolve("backbone.safetensors"),
                "--out",
                out.resolve("more"));
        assertThat(out.resolve("more/run.toml")).content().contains("conv-net");
        assertThat(Cli.succeed("predict", out.resolve("more/model.safetensors"), DATA)
                        .out())
                .hasLineCount(31);
        assertThat(Cli.refusal("train", DATA, "--config", out.resolve("run.toml"), "--out", out.resolve("again")))
                .contains("--plugin");
    }

    @Test
    void aSearchFindsTheNewLossesAndVariesAnOption(@TempDir Path out) throws IOException {
        Cli.succeed("search", DATA, SHORT, example, "--budget 2 --vary byol.momentum=0.5..0.9 --out", out);
        assertThat(Files.readAllLines(out.resolve("trials.jsonl")))
                .hasSize(2)
                .allSatisfy(trial -> assertThat(trial)
                        .contains(
                                "pretrain.weights.block",
                                "pretrain.weights.byol",
                                "\"byol.momentum\":0.",
                                "\"score\":"));
    }

    @Test
    void aGridTakesAPluginAndAMethodFromAFile(@TempDir Path out) throws IOException {
        Files.writeString(
                out.resolve("byol.toml"),
                "extends = 'cl-har'\n[pretrain]\nbackbone = 'conv-net'\nobjective = 'byol'\nlr_schedule = 'none'\n");
        Path grid = Files.writeString(out.resolve("grid.toml"), """
                methods = ["byol.toml"]
                datasets = [{ file = "simulated.csv", tasks = ["activity"] }]
                [settings]
                window.length = 40
                pretrain = { epochs = 1, steps_per_epoch = 3 }
                finetune = { epochs = 1, steps_per_epoch = 3 }
                """);
        Cli.succeed("run", grid, example.subList(0, 2), "--data-dir", DATA.getParent(), "--out", out.resolve("grid"));
        Path backbone = out.resolve("grid/backbones").toFile().listFiles()[0].toPath();
        assertThat(PretrainedBackbone.read(backbone).provenance().settings())
                .contains(
                        "method = 'byol.toml'",
                        "pretrain.objective = 'byol'",
                        "pretrain.decay = 'none'",
                        "finetune.head = 'dense'",
                        "pretrain.epochs = 1");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--set block.share=2 | the share must be above 0",
                "--set conv_net.width=wide | a whole number",
                "--set byol.momentun=1 | The nearest is byol.momentum",
                "--set byol.momentum=3 | from 0 to 1",
                "--plugin pom.xml | not a jar"
            })
    void aWrongOptionIsRefusedBeforeAnythingIsWritten(String flags, String message, @TempDir Path out) {
        assertThat(Cli.refusal("train", DATA, SHORT, example, flags, "--out", out.resolve("run")))
                .contains(message);
        assertThat(out).isEmptyDirectory();
    }

    @Test
    void aWeightThatHasNoEffectIsWarnedOf(@TempDir Path out) {
        assertThat(Cli.succeed(
                                "pretrain",
                                DATA,
                                SHORT.replace("--task activity ", ""),
                                example,
                                "--set pretrain.objective=byol --out",
                                out)
                        .err())
                .contains("settings of block have no effect")
                .doesNotContain("of byol");
    }

    /** Makes one of the mistakes that are easy to make in a first task. */
    public record Faulty(String mistake) implements PretextTask {
        @Override
        public String name() {
            return "faulty";
        }

        @Override
        public Examples build(Builder network, Windows windows) {
            Tensor logits = network.encode(network.input()).mean().linear("out", 2);
            if (!mistake.equals("no loss")) {
                network.crossEntropy("kind", logits, 1);
            }
            return (window, view, example) -> {
                windows.copy(window, example.input(mistake.equals("input") ? 1 : 0));
                example.target(mistake.equals("name") ? "kynd" : "kind")[0] = mistake.equals("no target") ? 0 : 1;
            };
        }
    }

    @ParameterizedTest
    @CsvSource({
        "no loss, no loss is declared",
        "input, fills input 1",
        "name, declares [kind]",
        "no target, never gets a target"
    })
    void aFaultyTaskIsRefusedWithItsMistake(String mistake, String message, @TempDir Path out) {
        Saga saga = Saga.defaults().quiet().plugin(new Faulty(mistake)).set("pretrain.objective", "faulty");
        assertThatThrownBy(() -> saga.pretrain(DATA, out))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    public record MaxHead(double dropout) implements Head {
        @Override
        public String name() {
            return "max";
        }

        @Override
        public Tensor logits(Tensor embedding, int classes) {
            return embedding.max().dropout(dropout).linear("out", classes);
        }
    }

    /** Each byte is a reading of the x axis, at 20 Hz. */
    public record Bytes(double scale) implements Reader {
        @Override
        public String name() {
            return "bytes";
        }

        @Override
        public boolean recognises(Source source) {
            return source.name().endsWith(".bytes");
        }

        @Override
        public void read(Source source, Sink sink) throws IOException {
            sink.begin(Set.of(Sensor.ACCELEROMETER), Map.of());
            try (InputStream in = source.open()) {
                byte[] bytes = in.readAllBytes();
                IntStream.range(0, bytes.length)
                        .forEach(t -> sink.sample(Sensor.ACCELEROMETER, t / 20.0, scale * bytes[t], 0.01 * (t % 3), 1));
            }
        }
    }

    @Test
    void aHeadAndAReaderComeThroughTheJavaApi(@TempDir Path out) throws IOException {
        Saga saga = Saga.defaults()
                .quiet()
                .plugin(new MaxHead(0.1))
                .plugin(new Bytes(1))
                .set("bytes.scale", 0.01);
        saga.set("method", "resnet")
                .set("finetune.head", "max")
                .set("finetune.epochs", 1)
                .set("window.length", 20)
                .train(DATA, "activity", out);
        assertThat(out.resolve("run.toml")).content().contains("max.dropout = 0.1");
        byte[] samples = new byte[200];
        Arrays.fill(samples, (byte) 50);
        assertThat(saga.inspect(Files.write(out.resolve("walk.bytes"), samples)).toString())
                .contains("1 recordings", "0.500");
    }
}
