package org.sagaimu.deploy.internal.c;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.deploy.internal.Exportable;
import org.sagaimu.deploy.internal.Families;
import org.sagaimu.deploy.internal.fixed.FixedInput;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;
import org.sagaimu.downstream.internal.decoding.Viterbi;

/** {@code saga_decode} against Saga's own decoder. */
class DecoderProgramTest {
    private static final int CLASSES = 8;
    private static final BoutDecoder DECODER = new BoutDecoder(
            new double[] {0.4, 0.5, 1, 1, 2, 3, 3, 1.5}, new double[] {0, 0.25, 0, -0.5, 0, 0.1, 0, 0}, 1, 0, -1);

    /** Decodes stored rows, and flushes after each that ends a segment. */
    private static final String DRIVER = """
            #include "saga_model.h"
            #include <stdio.h>
            %s%s
            int main(void) {
                for (unsigned row = 0; row < sizeof ends; row++) {
                    int label = saga_decode(rows + row * SAGA_OUTPUTS);
                    if (label != SAGA_NO_WINDOW) printf("%%d\\n", label);
                    while (ends[row] && (label = saga_decode_flush()) != SAGA_NO_WINDOW) printf("%%d\\n", label);
                }
                return 0;
            }
            """;

    @TempDir
    Path folder;

    /** Windows of 16 samples at 26 Hz, 4 samples apart. */
    private static Exportable model(BoutDecoder decoder) {
        Exportable plain = StreamTest.resNet(StreamTest.windowing("acc", 16, 0.75), 8);
        return new Exportable(plain.windowing(), plain.network(), plain.classes(), decoder);
    }

    private static CExport inIntegers(Exportable model, String precision) {
        return CExport.inIntegers(model, StreamTest.fixed(model, 52, precision), model.simulatedWindows(1));
    }

    /** The weight makes one step of a logit a penalty of {@code step}. Coarse steps make ties common. */
    @ParameterizedTest
    @CsvSource({"1, 1, 4", "2, 128, 4", "3, 16, 30", "4, 256, 0"})
    void seededScoresGetViterbisDecisions(int seed, int step, double longestS) throws Exception {
        Random random = new Random(seed);
        FixedInput input = StreamTest.fixed(model(DECODER), 52, "16");
        BoutDecoder decoder = new BoutDecoder(
                random.doubles(CLASSES)
                        .map(share -> (0.1 + 0.9 * share * share) * longestS)
                        .toArray(),
                random.ints(CLASSES, -1, 2).mapToDouble(halves -> halves / 2.0).toArray(),
                Math.scalb(step / 256.0, input.network().logitFraction()),
                0,
                -1);
        Exportable model = model(decoder);
        IntStream.Builder expected = IntStream.builder();
        Viterbi viterbi = new Viterbi(decoder, 4 / 26.0, expected);
        int[] ends = IntStream.range(0, 3000)
                .map(row -> row < 2 || row == 9 || row % 750 == 749 ? 1 : 0)
                .toArray();
        IntStream.Builder logits = IntStream.builder();
        int leader = 0;
        for (int end : ends) {
            leader = random.nextInt(12) == 0 ? random.nextInt(CLASSES) : leader;
            int[] behind = random.ints(CLASSES, 0, 1024 / step).toArray();
            behind[random.nextInt(4) == 0 ? random.nextInt(CLASSES) : leader] = 0;
            Arrays.stream(behind).forEach(steps -> logits.add(100 - steps));
            viterbi.add(IntStream.range(0, CLASSES)
                    .map(label -> (int) (256 * decoder.bias()[label]) - Math.min(768, step * behind[label]))
                    .toArray());
            if (end == 1) {
                viterbi.finish();
            }
        }
        AtomicFiles.write(
                folder.resolve("driver.c"),
                DRIVER.formatted(
                        CText.array(
                                "static const saga_value rows",
                                CText.integers(logits.build().toArray())),
                        CText.array("static const char ends", CText.integers(ends))));
        Toolchain tools = new Toolchain(folder).with(CExport.inIntegers(model, input, model.simulatedWindows(1)));
        assertThat(tools.onHost("driver.c").lines().mapToInt(Integer::parseInt).toArray())
                .hasSize(ends.length)
                .isEqualTo(expected.build().toArray());
    }

    /** At 6.5 Hz, the lowest rate, every sample completes a window, and ten are waiting at the end of a run. */
    @ParameterizedTest
    @ValueSource(doubles = {6.5, 26, 100})
    void everyWindowOfAStreamIsDecoded(double rateHz) throws Exception {
        Exportable unscaled = model(DECODER);
        List<float[][]> runs = StreamTest.runs(unscaled.windowing(), rateHz);
        BoutDecoder decoder = DECODER.scaledTo(unscaled.predictions(unscaled.simulatedWindows(8), Families.ENGINE), 0);
        Exportable model = model(decoder);
        int[] expected = runs.stream()
                .filter(run -> run.length > 15 * rateHz / 26)
                .map(run -> model.predictions(
                        StreamTest.windows(List.<float[][]>of(run), model.windowing(), rateHz), Families.ENGINE))
                .flatMapToInt(rows -> Arrays.stream(decoder.decode(rows, new int[rows.length], 4 / 26.0)))
                .toArray();
        Toolchain tools = new Toolchain(folder).with(StreamTest.inFloat(model, rateHz));
        assertThat(tools.push(runs, false).stream()
                        .mapToInt(Toolchain.Result::label)
                        .toArray())
                .hasSizeGreaterThan(15)
                .isEqualTo(expected);
        assertThat(tools.onHost()).startsWith("PASS");
    }

    @Test
    void theSelfTestPassesInEachFormAndFindsADamagedDecoder() throws Exception {
        Exportable model = model(DECODER);
        List<float[]> windows = model.simulatedWindows(1);
        for (CExport export : List.of(
                CExport.inFloat(model, true, null, windows, Families.ENGINE),
                CExport.inFixedPoint(model, StreamTest.fixed(model, 52, "16").network(), windows),
                inIntegers(model, "8"))) {
            Toolchain tools = new Toolchain(folder).with(export);
            assertThat(export.files().get(CExport.HEADER)).contains("SAGA_LAG 20 /* windows, or 3.08 s");
            assertThat(tools.onHost()).startsWith("PASS");
            AtomicFiles.write(
                    folder.resolve(CExport.SOURCE),
                    export.files().get(CExport.SOURCE).replace("- penalty(", "+ penalty("));
            assertThat(tools.onHost()).startsWith("FAIL");
        }
    }

    @Test
    void onTheChipItDecodesWithinTheReportedSizeAndWithoutFloatingPoint() throws Exception {
        Exportable model = model(DECODER.lasting(new double[] {30, 1, 2, 3, 4, 5, 6, 7}));
        assertThat(new Toolchain(folder).with(StreamTest.inFloat(model, 52)).onCortexM4())
                .contains("PASS");
        Exportable large = StreamTest.resNet(model.windowing(), 48);
        CExport export =
                inIntegers(new Exportable(large.windowing(), large.network(), large.classes(), model.decoder()), "16");
        Toolchain tools = new Toolchain(folder).with(export);
        assertThat(tools.onCortexM4()).contains("PASS");
        tools.assertWithinReport(export, "-O2");
        tools.run("arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb -Os -nostartfiles -Wl,-e,0 saga_model.c -o model.elf");
        assertThat(tools.run("arm-none-eabi-nm model.elf"))
                .contains("saga_decode")
                .doesNotContainPattern(StreamTest.FLOATING_POINT_ROUTINE);
    }

    @Test
    void theArduinoSketchPrintsTheDecodedClassesAfterTheLag() throws Exception {
        Exportable model = model(DECODER);
        ArduinoLibrary.files(StreamTest.inFloat(model, 26), StreamTest.input(model.windowing(), 26))
                .forEach((name, text) -> AtomicFiles.write(folder.resolve(name), text));
        AtomicFiles.write(folder.resolve("board.cpp"), """
                #include <stdio.h>
                struct {
                    int at = 0;
                    void begin(long) {}
                    bool available() { return at < 14 * 120; }
                    int read() { return "1e3, 2e+03,0\\r\\n"[at++ % 14]; }
                    void println(const char *) { printf("%d ", at / 14); }
                } Serial;
                #include "examples/FromSerial/FromSerial.ino"
                int main() { for (setup(); Serial.available(); loop()) {} }
                """);
        Toolchain tools = new Toolchain(folder);
        tools.run("gcc -c src/saga_model.c");
        tools.run("g++ -Wall -Wextra -Werror -Isrc board.cpp saga_model.o -o board");
        assertThat(tools.run("env ./board")).isEqualTo("96 100 104 108 112 116 120 ");
    }

    @Test
    void aModelWithoutADecoderHasNoTraceOfOne() {
        Exportable model = StreamTest.resNet(StreamTest.windowing("acc", 16, 0.75), 8);
        assertThat(ArduinoLibrary.files(StreamTest.inFloat(model, 26), StreamTest.input(model.windowing(), 26))
                        .values())
                .noneMatch(text -> text.contains("SAGA_LAG") || text.contains("decode"));
    }
}
