package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.deploy.internal.c.Toolchain;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.readers.internal.simulate.GaitSimulator;

/** A trained model's exports are given a simulated sensor's counts, and must give the labels that {@code predict} gives. */
class RawSamplesTest {
    private static final String SENSOR = "--input-acc-unit 0.244mg --input-gyro-unit 1/16.4deg/s --input-axes y,-x,z";
    private static final double G_PER_COUNT = 0.244e-3;
    private static final double RAD_S_PER_COUNT = Math.toRadians(1 / 16.4);

    @TempDir
    static Path home;

    private static Path data;
    private static Path model;

    @TempDir
    Path out;

    @BeforeAll
    static void trainOnce() {
        data = home.resolve("gait");
        GaitSimulator.write(data, 1, 4, 14);
        Cli.succeed(
                "train",
                data,
                "--task activity --method resnet --axes android --set resnet.filters=8 --set finetune.epochs=6 --out",
                home.resolve("run"));
        model = home.resolve("run/model.safetensors");
    }

    /** One user's recordings, {@code [time][channel]}, from a noisy sensor at this rate that is mounted at a right angle. */
    private static List<float[][]> counts(int rateHz) throws IOException {
        Random noise = new Random(rateHz);
        List<float[][]> runs = new ArrayList<>();
        try (Stream<Path> files = Files.list(data.resolve("u1"))) {
            for (Path file : files.sorted().toList()) {
                List<double[]> rows = Files.readAllLines(file).stream()
                        .skip(1)
                        .map(line -> Arrays.stream(line.split(","))
                                .mapToDouble(Double::parseDouble)
                                .toArray())
                        .toList();
                float[][] run = new float[(rows.size() - 1) * rateHz / 50][6];
                for (int i = 0; i < 6 * run.length; i++) {
                    double position = i / 6 * 50.0 / rateHz;
                    int source = i % 6 / 3 * 3 + new int[] {1, 0, 2}[i % 3];
                    double before = rows.get((int) position)[source];
                    double value = before + position % 1 * (rows.get((int) position + 1)[source] - before);
                    run[i / 6][i % 6] =
                            Math.round((i % 3 == 0 ? -value : value) / unit(i % 6) + 20 * noise.nextGaussian());
                }
                runs.add(run);
            }
        }
        return runs;
    }

    private static double unit(int channel) {
        return channel < 3 ? G_PER_COUNT : RAD_S_PER_COUNT;
    }

    /** What {@code predict} says of one table that has a gap between the runs. */
    private List<Prediction> predictions(List<float[][]> runs, int rateHz) {
        return predictions(model, runs, rateHz);
    }

    private List<Prediction> predictions(Path file, List<float[][]> runs, int rateHz) {
        StringBuilder table = new StringBuilder("time_s,acc_x,acc_y,acc_z,gyro_x,gyro_y,gyro_z");
        for (int run = 0; run < runs.size(); run++) {
            for (int time = 0; time < runs.get(run).length; time++) {
                float[] sample = runs.get(run)[time];
                table.append('\n').append(20 * run + (double) time / rateHz);
                IntStream.range(0, 6).forEach(channel -> table.append(',').append(sample[channel] * unit(channel)));
            }
        }
        AtomicFiles.write(out.resolve("raw.csv"), table.toString());
        return Saga.defaults()
                .quiet()
                .set("data.axes", "y,-x,z")
                .set("data.acc_unit", "g")
                .set("data.gyro_unit", "rad/s")
                .load(file)
                .predict(out.resolve("raw.csv"));
    }

    private static void assertAgreement(List<Integer> labels, List<Prediction> expected) {
        List<String> classes = Saga.defaults().load(model).classes();
        assertThat(labels).hasSameSizeAs(expected).hasSizeGreaterThan(100);
        assertThat(labels.stream().distinct()).hasSameSizeAs(classes);
        assertThat(IntStream.range(0, labels.size())
                        .filter(i -> classes.get(labels.get(i))
                                .equals(expected.get(i).label()))
                        .count())
                .isGreaterThanOrEqualTo((long) Math.ceil(0.99 * labels.size()));
    }

    @ParameterizedTest
    @ValueSource(ints = {52, 100})
    void sagaPushGivesPredictsLabelsOnTheHostAndTheChip(int rateHz) throws Exception {
        List<float[][]> runs = counts(rateHz);
        List<Prediction> expected = predictions(runs, rateHz);
        for (List<Object> bits :
                List.of(List.<Object>of("--bits 32"), List.<Object>of("--bits 16 --calibrate", data))) {
            Cli.succeed(
                    "export", model, "--format c --input-rate-hz " + rateHz, SENSOR, bits, "--overwrite --out", out);
            for (boolean onCortexM4 : List.of(false, true)) {
                assertAgreement(
                        new Toolchain(out)
                                .push(runs, onCortexM4).stream()
                                        .map(Toolchain.Result::label)
                                        .toList(),
                        expected);
            }
        }
    }

    /** Each run joins the first 3 s of six recordings, so that its class changes. */
    @Test
    void sagaDecodeGivesPredictsTimeline() throws Exception {
        Model dense = Model.read(model).withOverlap(0.875);
        Path file = home.resolve("decoding.safetensors");
        BoutDecoder decoder = BoutDecoder.of(new double[] {2, 3, 4, 6, 3, 2}, 0);
        dense.refitted(dense.classifier(), null, decoder.favouringBackground(0.25))
                .write(file);
        List<float[][]> recordings = counts(52);
        List<float[][]> runs = IntStream.range(0, 3)
                .mapToObj(placement -> IntStream.range(0, 6)
                        .mapToObj(activity -> recordings.get(3 * activity + placement))
                        .flatMap(recording -> Arrays.stream(recording, 0, 3 * 52))
                        .toArray(float[][]::new))
                .toList();
        List<Prediction> expected = predictions(file, runs, 52);
        for (List<Object> bits :
                List.of(List.<Object>of("--bits 32"), List.<Object>of("--bits 16 --calibrate", data))) {
            Cli export = Cli.succeed(
                    "export", file, "--format c --input-rate-hz 52", SENSOR, bits, "--overwrite --out", out);
            assertThat(export.out()).contains("saga_decode", "a lag of 20 rows (6.15 s)");
            assertAgreement(
                    new Toolchain(out)
                            .push(runs, false).stream()
                                    .map(Toolchain.Result::label)
                                    .toList(),
                    expected);
        }
        Cli.succeed("export", file, "--format onnx --out", out);
        try (OrtSession session = OrtEnvironment.getEnvironment()
                .createSession(out.resolve("model.onnx").toString())) {
            assertThat(session.getMetadata().getCustomMetadata())
                    .containsEntry("decoder_scale", "256.0")
                    .containsEntry("decoder_floor", "1.0E-30")
                    .containsEntry("decoder_max_penalty", "768")
                    .containsEntry("decoder_biases", "[64,0,0,0,0,0]")
                    .containsEntry("decoder_min_rows", "[3,4,5,8,4,3]")
                    .containsEntry("decoder_costs", "[116,175,233,349,175,116]")
                    .containsEntry("decoder_lag", "20");
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {52, 100})
    void theOnnxGraphGivesPredictsLabels(int rateHz) throws Exception {
        List<float[][]> runs = counts(rateHz);
        List<Prediction> expected = predictions(runs, rateHz);
        Cli.succeed("export", model, "--format onnx --input-rate-hz " + rateHz, SENSOR, "--out", out);
        try (OrtSession session = OrtEnvironment.getEnvironment()
                .createSession(out.resolve("model.onnx").toString())) {
            Map<String, String> metadata = session.getMetadata().getCustomMetadata();
            assertThat(metadata).containsEntry("input_axes", "\"y,-x,z\"").containsEntry("axes", "\"android\"");
            int margin = Integer.parseInt(metadata.get("input_margin"));
            float[][][] batch = expected.stream()
                    .map(window -> excerpt(
                            runs.get((int) (window.start() / 20)),
                            (int) Math.round(window.start() % 20 * rateHz) - margin,
                            Integer.parseInt(metadata.get("input_samples"))))
                    .toArray(float[][][]::new);
            assertAgreement(
                    Arrays.stream(run(session, batch)).map(Vectors::argmax).toList(), expected);
        }
    }

    /** Beyond its ends, a run continues by reflection through them. */
    private static float[][] excerpt(float[][] run, int first, int count) {
        float[][] samples = new float[count][6];
        for (int i = 0; i < 6 * count; i++) {
            int end = Math.max(0, Math.min(run.length - 1, first + i / 6));
            samples[i / 6][i % 6] = 2 * run[end][i % 6] - run[2 * end - first - i / 6][i % 6];
        }
        return samples;
    }

    private static float[][] run(OrtSession session, float[][][] batch) throws OrtException {
        try (OnnxTensor input = OnnxTensor.createTensor(OrtEnvironment.getEnvironment(), batch);
                OrtSession.Result result = session.run(Map.of("samples", input))) {
            return (float[][]) result.get(0).getValue();
        }
    }

    /** The events come at 200 Hz, so the example has to put them on the export's clock. */
    @Test
    void theManualsAndroidExamplePredictsAsSaga() throws Exception {
        Cli.succeed("export", model, "--format onnx --input-rate-hz 100", SENSOR, "--out", out);
        Path source = Files.writeString(
                out.resolve("Recogniser.java"),
                Files.readString(Path.of("../docs/deploy.md")).split("```(java)?\n")[1]);
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-proc:none",
                                "-cp",
                                System.getProperty("java.class.path"),
                                source.toString()))
                .isZero();
        float[][] events = counts(200).get(0);
        Prediction expected = predictions(List.<float[][]>of(events), 200).get(2);
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {out.toUri().toURL()}, getClass().getClassLoader())) {
            Class<?> type = loader.loadClass("Recogniser");
            Constructor<?> constructor = type.getConstructor(byte[].class);
            Object recogniser = constructor.newInstance((Object) Files.readAllBytes(out.resolve("model.onnx")));
            Method gyroscope = type.getMethod("onGyroscope", float[].class);
            Method accelerometer = type.getMethod("onAccelerometer", long.class, float[].class);
            // The filter looks ten of the model's samples ahead of the window's last.
            for (int time = 0; time <= 200 * (expected.end() + 9 / 26.0); time++) {
                gyroscope.invoke(recogniser, (Object) Arrays.copyOfRange(events[time], 3, 6));
                accelerometer.invoke(recogniser, 7_000_000_000L + 5_000_000L * time, Arrays.copyOf(events[time], 3));
            }
            float[] found = (float[]) type.getMethod("probabilities").invoke(recogniser);
            assertThat(found[Saga.defaults().load(model).classes().indexOf(expected.label())])
                    .isCloseTo((float) expected.probability(), within(0.02f));
        }
    }

    @Test
    void anArduinoLibraryIsWrittenOnce() {
        List<Object> export = List.of("export", model, "--format arduino --out", out);
        assertThat(Cli.refusal(export)).contains("--input-rate-hz");
        Cli slow = Cli.succeed(export, "--input-rate-hz 12.5 --acc-unit m/s2");
        assertThat(slow.out()).contains("12.5 Hz; acc in m/s2, gyro in rad/s; axes android");
        assertThat(slow.err()).contains("below the model's 26.0 Hz");
        assertThat(out.resolve("library.properties")).content().contains("includes=saga_model.h");
        assertThat(out.resolve("src/saga_model.h")).content().contains("saga_push");
        assertThat(Cli.refusal(export, "--input-rate-hz 52")).contains("--overwrite");
    }

    @Test
    void anInputThatCannotServeIsRefusedAndNothingIsWritten() {
        List<Object> export = List.of("export", model, "--format c --out", out);
        assertThat(Cli.refusal(export, "--input-rate-hz NaN")).contains("--input-rate-hz", "out of range");
        assertThat(Cli.refusal(export, "--input-axes ios")).contains("--input-rate-hz");
        assertThat(Cli.refusal(export, "--input-rate-hz 52 --bits 16 --calibrate", data))
                .contains("--input-acc-unit", "0.244mg");
        assertThat(Cli.refusal(export, "--input-rate-hz 6664 --ram 50000")).contains("--ram");
        assertThat(out).isEmptyDirectory();
    }
}
