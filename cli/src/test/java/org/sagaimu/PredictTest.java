package org.sagaimu;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sagaimu.readers.internal.simulate.GaitSimulator;

class PredictTest {
    private static final String SHORT =
            "--task activity --shots 6 --set window.length=40 --set pretrain.epochs=1 --set pretrain.steps_per_epoch=10 --set finetune.epochs=2";
    private static final String HEADER = "time_s,acc_x,acc_y,acc_z,gyro_x,gyro_y,gyro_z";

    @TempDir
    static Path home;

    private static Path data;
    private static Path model;

    /** One user's activities in a row, at 50 Hz in g and rad/s. */
    private static List<double[]> samples;

    @BeforeAll
    static void trainOnce() throws IOException {
        data = home.resolve("data");
        model = home.resolve("run/model.safetensors");
        GaitSimulator.write(data, 1, 4, 12);
        Cli.succeed("train", data, SHORT, "--out", model.getParent());
        samples = new ArrayList<>();
        try (Stream<Path> files = Files.list(data.resolve("u1"))) {
            for (Path file : files.sorted().toList()) {
                Files.readAllLines(file).stream()
                        .skip(1)
                        .forEach(line -> samples.add(Arrays.stream(line.split(","))
                                .mapToDouble(Double::parseDouble)
                                .toArray()));
            }
        }
    }

    private static String table(double rateHz, double accScale, double gyroScale) {
        StringBuilder text = new StringBuilder(HEADER + "\n");
        for (int row = 0; row * 50 / rateHz <= samples.size() - 1; row++) {
            double position = row * 50 / rateHz;
            text.append(row / rateHz);
            for (int channel = 0; channel < 6; channel++) {
                double value =
                        (samples.get((int) position)[channel] + samples.get((int) Math.ceil(position))[channel]) / 2;
                text.append(',').append(value * (channel < 3 ? accScale : gyroScale));
            }
            text.append('\n');
        }
        return text.toString();
    }

    private static Path write(String table) throws IOException {
        return Files.writeString(Files.createTempFile(home, "recording", ".csv"), table);
    }

    private static List<String> column(Cli result, int column) {
        return result.out().lines().skip(1).map(line -> line.split(",")[column]).toList();
    }

    @Test
    void unitsAndSeparatorsDoNotChangeThePredictions() throws IOException {
        Cli clean = Cli.succeed("predict", model, write(table(50, 1, 1)));
        assertThat(clean.out())
                .startsWith("start,end,label,probability\n0.000,2.000,")
                .hasLineCount(1 + 108);
        assertThat(Set.copyOf(column(clean, 2))).hasSizeGreaterThan(3);
        assertThat(clean.err()).doesNotContain("training");
        Cli other = Cli.succeed(
                "predict",
                model,
                write(table(50, 9.80665, 180 / Math.PI).replace(',', ';').replace('.', ',')));
        assertThat(column(other, 2)).isEqualTo(column(clean, 2));
        assertThat(column(other, 3).stream().mapToDouble(Double::parseDouble).toArray())
                .containsExactly(
                        column(clean, 3).stream()
                                .mapToDouble(Double::parseDouble)
                                .toArray(),
                        within(2e-4));
    }

    @Test
    void twiceTheRateGivesTheSameLabels() throws IOException {
        List<String> slow = column(Cli.succeed("predict", model, write(table(50, 1, 1))), 2);
        List<String> fast = column(Cli.succeed("predict", model, write(table(100, 1, 1))), 2);
        assertThat(fast).hasSameSizeAs(slow);
        assertThat((double) IntStream.range(0, slow.size())
                        .filter(i -> slow.get(i).equals(fast.get(i)))
                        .count())
                .isGreaterThanOrEqualTo(0.98 * slow.size());
    }

    @Test
    void standardInputAnswersBeforeItEndsAndAsTheFileDoes() throws Exception {
        String table = table(50, 1, 1);
        Process live = Cli.process(List.of("--add-modules=jdk.incubator.vector"), "predict", model, "-", "--smooth 3")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try (BufferedReader answers = live.inputReader(UTF_8)) {
            int cut = table.indexOf("\n3.0,");
            live.getOutputStream().write(table.substring(0, cut).getBytes(UTF_8));
            live.getOutputStream().flush();
            List<String> first = CompletableFuture.supplyAsync(
                            () -> answers.lines().limit(2).toList())
                    .get(2, TimeUnit.MINUTES);
            live.getOutputStream().write(table.substring(cut).getBytes(UTF_8));
            live.getOutputStream().close();
            assertThat(Stream.concat(first.stream(), answers.lines()))
                    .containsExactlyElementsOf(Cli.succeed("predict", model, write(table), "--smooth")
                            .out()
                            .lines()
                            .toList());
        } finally {
            live.destroyForcibly();
        }
    }

    @Test
    void streamsOnSeveralThreadsEqualTheBatch() throws IOException {
        Predictor predictor = Saga.defaults().quiet().load(model);
        List<Prediction> batch = predictor.predict(write(table(50, 1, 1)));
        List<CompletableFuture<List<Prediction>>> streams = IntStream.range(0, 3)
                .mapToObj(thread ->
                        CompletableFuture.supplyAsync(() -> stream(predictor), work -> new Thread(work).start()))
                .toList();
        for (CompletableFuture<List<Prediction>> stream : streams) {
            assertThat(stream.join())
                    .extracting(Prediction::probabilities)
                    .containsExactlyElementsOf(
                            batch.stream().map(Prediction::probabilities).toList());
        }
        assertThat(stream(predictor.smoothed(2)).get(5).probabilities()[0])
                .isCloseTo((batch.get(4).probabilities()[0] + batch.get(5).probabilities()[0]) / 2, within(1e-6f));
    }

    private static List<Prediction> stream(Predictor predictor) {
        List<Prediction> answers = new ArrayList<>();
        try (PredictionStream stream = predictor.stream(answers::add)) {
            float[] values = new float[6];
            for (int row = 0; row < samples.size(); row++) {
                for (int channel = 0; channel < 6; channel++) {
                    values[channel] = (float) samples.get(row)[channel];
                }
                stream.add(row / 50.0, values);
            }
        }
        return answers;
    }

    @ParameterizedTest
    @CsvSource({
        "50, 10, 1, acceleration is on a far larger scale",
        "50, 0.1, 1, holds no gravity",
        "50, 1, 57, rotation is on a far larger scale",
        "50, -1, 1, Gravity points",
        "10, 1, 1, below the windows"
    })
    void inputUnlikeTheTrainingDataIsAnnounced(double rateHz, double accScale, double gyroScale, String warning)
            throws IOException {
        assertThat(Cli.succeed(
                                "predict",
                                model,
                                write(table(rateHz, accScale, gyroScale)),
                                "--acc-unit g --gyro-unit rad/s")
                        .err())
                .contains(warning);
    }

    @Test
    void aSensorThatSomeRecordingsLackIsLeftOutOfTraining(@TempDir Path out) throws IOException {
        Path accOnly = write(table(50, 1, 1).replace("gyro_", "other"));

        Cli.succeed(
                "pretrain",
                data,
                accOnly,
                "--set pretrain.epochs=1 --set pretrain.steps_per_epoch=2 --set window.length=40 --out",
                out.resolve("both"));
        assertThat(out.resolve("both/report.html")).content().contains("540 windows from 73 recordings");
        Cli.succeed(
                "train",
                data,
                SHORT,
                "--backbone",
                out.resolve("both/backbone.safetensors"),
                "--out",
                out.resolve("run"));
        assertThat(Cli.succeed("predict", out.resolve("run/model.safetensors"), accOnly)
                        .out())
                .hasLineCount(109);
    }

    @Test
    void embeddingsAreANumPyArrayWithARowAWindow(@TempDir Path out) throws IOException {
        Path recording = write(table(50, 1, 1));
        Path file = out.resolve("e.npy");
        Cli.succeed("embed", model, recording, "--out", file);
        byte[] bytes = Files.readAllBytes(file);
        assertThat(new String(bytes, 0, 128, StandardCharsets.ISO_8859_1))
                .startsWith("\u0093NUMPY")
                .contains("'<f4'", "(108, 160")
                .endsWith("\n");
        assertThat(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getFloat(bytes.length - 4))
                .isEqualTo(Saga.defaults().quiet().embed(model, recording)[107][159]);
        assertThat(Cli.refusal("embed", model, recording, "--out", file)).contains("--overwrite");
        assertThat(Saga.defaults().quiet().embed(model.resolveSibling("backbone.safetensors"), recording))
                .hasDimensions(108, 160);
    }

    @Test
    void inspectNamesTheClassesWhoseIntervalsFillNoWindow(@TempDir Path out) throws IOException {
        StringBuilder table = new StringBuilder("time_s,acc_x (g),acc_y (g),acc_z (g),activity\n");
        for (int row = 0; row < 240; row++) {
            table.append(row / 20.0 + "," + Math.sin(row) + ",0,1," + (row % 120 < 20 ? "turn" : "walk") + "\n");
        }
        assertThat(Cli.succeed("inspect", Files.writeString(out.resolve("turns.csv"), table))
                        .out())
                .contains("fill none of these windows: turn (2 s).");
    }

    @Test
    void inspectDrawsARecordingShorterThanAWindow(@TempDir Path out) throws IOException {
        Path recording = write(table(50, 1, 1).lines().limit(60).collect(Collectors.joining("\n")));
        assertThat(Cli.succeed("inspect", recording, "--plot", out.resolve("plot.html"))
                        .out())
                .contains("0 windows", "acc from 'acc_x'", "time from 'time_s' in s");
        assertThat(out.resolve("plot.html")).content().contains("gyro");
    }
}
