package org.sagaimu.deploy.internal.c;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.data.internal.Axes;
import org.sagaimu.data.internal.GapFilling;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.deploy.internal.Exportable;
import org.sagaimu.deploy.internal.Families;
import org.sagaimu.deploy.internal.fixed.FixedInput;
import org.sagaimu.deploy.internal.fixed.FixedPoint;
import org.sagaimu.deploy.internal.fixed.Precision;
import org.sagaimu.deploy.internal.input.RawInput;
import org.sagaimu.deploy.internal.input.ReadingUnit;
import org.sagaimu.deploy.internal.onnx.OnnxExport;
import org.sagaimu.downstream.internal.head.PooledHead;
import org.sagaimu.nn.internal.block.GraphTensor;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.pretrain.internal.backbone.ResNet;
import org.sagaimu.readers.internal.Datasets;
import org.sagaimu.readers.internal.RawRecording;

/** Raw counts through {@code saga_push}, against the windows that Saga cuts from the same recording. */
class StreamTest {
    static final String FLOATING_POINT_ROUTINE = "__aeabi_(c?[fd]|u?[il]2[fd])|__\\w+[sd]f\\d?\\b";
    private static final Axes MOUNTING = Axes.parse("ios y,-z,-x", "");
    private static final Map<Sensor, Double> COUNTS_PER_UNIT =
            Map.of(Sensor.ACC, 4096.0, Sensor.GYRO, 16.4 * 180 / Math.PI, Sensor.MAG, 1.0);

    @TempDir
    Path folder;

    static Windowing windowing(String sensors, int length, double overlap) {
        List<Sensor> parsed =
                Arrays.stream(sensors.split(" ")).map(Sensor::parse).toList();
        return new Windowing(26, length, parsed, List.of(), overlap, false, Axes.ANDROID, GapFilling.NONE);
    }

    static RawInput input(Windowing windowing, double rateHz) {
        return new RawInput(
                windowing,
                rateHz,
                ReadingUnit.parse(Sensor.ACC, "1/4096g", ""),
                ReadingUnit.parse(Sensor.GYRO, "1/16.4deg/s", ""),
                MOUNTING);
    }

    /** A network whose embedding is its window. */
    private static Exportable identity(Windowing windowing) {
        Node window = Node.input(windowing.channels().size(), windowing.length());
        Node flat = window.then(new Layer.Reshape(window.shape().size()));
        return new Exportable(windowing, Families.of(window, flat, false).network(), List.of(), null);
    }

    static Exportable resNet(Windowing windowing, int filters) {
        Node window = Node.input(windowing.channels().size(), windowing.length());
        Node logits = GraphTensor.classify(
                new PooledHead(),
                GraphTensor.encode(new ResNet(filters), window, new Windowing(20, 120, List.of())),
                8);
        Exportable seeded = Families.of(window, logits, true);
        return new Exportable(windowing, seeded.network(), seeded.classes(), null);
    }

    static FixedInput fixed(Exportable model, double rateHz, String precision) {
        return new FixedInput(
                input(model.windowing(), rateHz),
                FixedPoint.calibrate(
                        model.network(), Precision.parse(precision), model.simulatedWindows(16), Families.ENGINE));
    }

    static CExport inFloat(Exportable model, double rateHz) {
        return CExport.inFloat(
                model, false, input(model.windowing(), rateHz), model.simulatedWindows(1), Families.ENGINE);
    }

    /** Simulated counts, {@code [time][channel]}: a level, a wave and white noise. The first run ends with a window. */
    static List<float[][]> runs(Windowing windowing, double rateHz) {
        Random random = new Random(3);
        return IntStream.of(windowing.length() + 2 * windowing.stride(), 3, 4 * windowing.length() + 15)
                .mapToObj(outputs -> {
                    float[][] run = new float[(int) ((outputs - 1) * rateHz / windowing.rateHz()) + 1]
                            [windowing.channels().size()];
                    for (int time = 0; time < run.length; time++) {
                        for (int channel = 0; channel < run[time].length; channel++) {
                            double value = 0.4 * (channel % 3 - 0.5)
                                    + 0.5 * Math.sin(channel + 9 * time / rateHz)
                                    + 0.1 * random.nextGaussian();
                            run[time][channel] = Math.round(value * (channel < 3 ? 4096 : channel < 6 ? 900 : 60));
                        }
                    }
                    return run;
                })
                .toList();
    }

    /** The windows that {@code predict} would cut. */
    static List<float[]> windows(List<float[][]> runs, Windowing windowing, double rateHz) {
        List<RawRecording> recordings = runs.stream()
                .filter(run -> run.length > 1)
                .map(run -> {
                    Map<Sensor, Samples> samples = new EnumMap<>(Sensor.class);
                    for (Sensor sensor : windowing.sensors()) {
                        float[][] axes = new float[Sensor.AXES][run.length];
                        int first = Sensor.AXES * windowing.sensors().indexOf(sensor);
                        for (int i = 0; i < Sensor.AXES * run.length; i++) {
                            axes[i % 3][i / 3] = run[i / 3][first + i % 3];
                        }
                        samples.put(
                                sensor,
                                new Samples(RawRecording.evenTimes(run.length, rateHz), axes)
                                        .over(COUNTS_PER_UNIT.get(sensor)));
                    }
                    return new RawRecording("run", samples, Map.of(), Map.of());
                })
                .toList();
        return Datasets.load(recordings, 0.5, windowing.withAxes(MOUNTING), null)
                .allWindows();
    }

    @ParameterizedTest
    @CsvSource({
        "52, acc gyro, 64, 0, 1e-5",
        "100, acc gyro mag, 64, 0.25, 1e-5",
        "26, acc, 64, 0.5, 1e-6",
        "12.5, gyro, 64, 0, 1e-5",
        "416, acc mag, 24, 0.5, 1e-5",
        "59.731, acc gyro, 64, 0, 5e-3"
    })
    void pushedSamplesGiveSagasWindows(double rateHz, String sensors, int length, double overlap, float tolerance)
            throws Exception {
        Windowing windowing = windowing(sensors, length, overlap);
        Exportable model = identity(windowing);
        List<float[][]> runs = runs(windowing, rateHz);
        List<float[]> expected = windows(runs, windowing, rateHz);
        Toolchain tools = new Toolchain(folder).with(inFloat(model, rateHz));
        List<Toolchain.Result> found = tools.push(runs, false);
        assertThat(found).hasSameSizeAs(expected).hasSizeGreaterThan(6);
        IntStream.range(0, found.size())
                .forEach(i -> assertThat(found.get(i).output()).containsExactly(expected.get(i), within(tolerance)));
        assertThat(tools.onHost()).contains("PASS: 3 of 3");
        assertThat(OnnxExport.of(model, input(windowing, rateHz), expected, Families.ENGINE)
                        .difference())
                .isLessThan(1e-5f);
    }

    @Test
    void aReadingThatIsNoNumberRepeatsTheOneBefore() throws Exception {
        Windowing windowing = windowing("acc", 64, 0);
        List<float[][]> runs = runs(windowing, 52).subList(0, 1);
        runs.get(0)[70][1] = runs.get(0)[69][1];
        float[] expected = windows(runs, windowing, 52).get(0);
        runs.get(0)[70][1] = Float.NaN;
        assertThat(new Toolchain(folder)
                        .with(inFloat(identity(windowing), 52))
                        .push(runs, false)
                        .get(0)
                        .output())
                .containsExactly(expected, within(1e-5f));
    }

    @ParameterizedTest
    @CsvSource({"100, acc gyro mag, 16, 0.005", "12.5, acc, 16, 0.005", "52, acc gyro, 8, 0.1"})
    void integersAloneGiveTheSimulatorsLogits(double rateHz, String sensors, String precision, double tolerance)
            throws Exception {
        Exportable model = resNet(windowing(sensors, 64, 0.25), 8);
        FixedInput input = fixed(model, rateHz, precision);
        Toolchain tools = new Toolchain(folder).with(CExport.inIntegers(model, input, model.simulatedWindows(1)));
        assertThat(tools.onHost()).contains("PASS: 2 of 2");
        assertThat(tools.onCortexM4()).contains("PASS: 2 of 2");

        List<float[][]> runs = runs(model.windowing(), rateHz);
        List<float[]> windows = windows(runs, model.windowing(), rateHz);
        List<Toolchain.Result> found = tools.push(runs, false);
        assertThat(found).hasSameSizeAs(windows);
        double step = Math.scalb(1.0, -input.network().logitFraction());
        for (int window = 0; window < windows.size(); window++) {
            int[] logits = input.network().logits(windows.get(window));
            for (int i = 0; i < logits.length; i++) {
                assertThat(found.get(window).output()[i] * step).isCloseTo(logits[i] * step, within(tolerance));
            }
        }
    }

    /** Without a floating-point unit, any use of floating point calls a routine of the compiler's library. */
    @Test
    void theIntegerBuildLinksWithNoFloatingPointRoutine() throws Exception {
        Exportable model = resNet(windowing("acc gyro mag", 64, 0), 8);
        FixedInput input = fixed(model, 100, "16");
        assertThat(symbols(CExport.inIntegers(model, input, model.simulatedWindows(1)), ""))
                .contains("saga_push")
                .doesNotContainPattern(FLOATING_POINT_ROUTINE);
        assertThat(symbols(CExport.inFixedPoint(model, input.network(), model.simulatedWindows(1)), " -lm"))
                .containsPattern(FLOATING_POINT_ROUTINE);
    }

    private String symbols(CExport export, String libraries) throws Exception {
        Toolchain tools = new Toolchain(folder).with(export);
        tools.run("arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb -Os -nostartfiles -Wl,-e,0 saga_model.c -o model.elf"
                + libraries);
        return tools.run("arm-none-eabi-nm model.elf");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-Os", "-O2"})
    void theReportedSizeIncludesTheStream(String optimisation) throws Exception {
        Exportable model = resNet(windowing("acc gyro", 64, 0.25), 48);
        CExport export = CExport.inIntegers(model, fixed(model, 100, "16"), model.simulatedWindows(1));
        new Toolchain(folder).assertWithinReport(export, optimisation);
    }

    @Test
    void unitsThatSixteenBitsCannotServeAreRefused() {
        Windowing windowing = windowing("acc gyro", 64, 0);
        RawInput fine = input(windowing, 52);
        assertThatThrownBy(() -> new RawInput(
                                windowing, 52, ReadingUnit.parse(Sensor.ACC, "m/s2", ""), fine.gyro(), MOUNTING)
                        .requireCounts())
                .hasMessageContainingAll("--input-acc-unit", "too coarse");
        assertThatThrownBy(() -> new RawInput(
                                windowing, 52, fine.acc(), ReadingUnit.parse(Sensor.GYRO, "mdeg/s", ""), MOUNTING)
                        .requireCounts())
                .hasMessageContainingAll("--input-gyro-unit", "too small");
    }

    /** Arduino compiles a sketch as C++, and a library's .c files as C. Here its serial port is a string. */
    @Test
    void theArduinoSketchPrintsTheClassOfAWindow() throws Exception {
        Exportable model = resNet(windowing("acc", 64, 0), 8);
        ArduinoLibrary.files(inFloat(model, 26), input(model.windowing(), 26))
                .forEach((name, text) -> AtomicFiles.write(folder.resolve(name), text));
        AtomicFiles.write(folder.resolve("board.cpp"), """
                #include <stdio.h>
                struct {
                    int at = 0;
                    void begin(long) {}
                    bool available() { return at < 14 * 64; }
                    int read() { return "1e3, 2e+03,0\\r\\n"[at++ % 14]; }
                    void println(const char *text) { puts(text); }
                } Serial;
                #include "examples/FromSerial/FromSerial.ino"
                int main() { for (setup(); Serial.available(); loop()) {} }
                """);
        Toolchain tools = new Toolchain(folder);
        tools.run("gcc -c src/saga_model.c");
        tools.run("g++ -Wall -Wextra -Werror -Isrc board.cpp saga_model.o -o board");
        float[][] run = new float[64][];
        Arrays.fill(run, new float[] {1000, 2000, 0});
        float[] expected =
                model.predictions(windows(List.<float[][]>of(run), model.windowing(), 26), Families.ENGINE)[0];
        assertThat(tools.run("env ./board")).isEqualTo(model.classes().get(Vectors.argmax(expected)) + "\n");
    }
}
