package org.sagaimu.deploy.internal.c;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.AtomicFiles;

/** Builds and runs an export with the real compilers, and on an emulated Cortex-M4. */
public record Toolchain(Path folder) {
    private static final String STRICT = " -std=c99 -pedantic -Wall -Wextra -Werror ";
    private static final String ARM = "arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 ";
    /** The stack's top and the reset handler, which switches the floating-point unit on. */
    private static final String START_UP = """
            extern void _start(void);
            static void reset(void) { *(volatile unsigned *)0xE000ED88 |= 0xF << 20; __asm volatile("dsb; isb"); _start(); }
            __attribute__((section(".vectors"))) void (*const vectors[])(void) = {(void (*)(void))0x20400000, reset};
            """;

    /** Pushes each run of samples in a file, flushes after it, and prints a line for each window. */
    private static final String FIRMWARE = """
            #include "saga_model.h"
            #include <stdio.h>
            static saga_output output[SAGA_OUTPUTS];
            #ifdef SAGA_LAG
            static void print(int label) { if (label != SAGA_NO_WINDOW) printf("%d\\n", label); }
            static void report(int result) { if (result != SAGA_NO_WINDOW) print(saga_decode(output)); }
            static void finish(void) {
                while (saga_flush(output) != SAGA_NO_WINDOW) print(saga_decode(output));
                for (int label; (label = saga_decode_flush()) != SAGA_NO_WINDOW;) print(label);
            }
            #else
            static void report(int result) {
                for (int i = 0; result != SAGA_NO_WINDOW && i <= SAGA_OUTPUTS; i++) {
                    printf(i < SAGA_OUTPUTS ? "%.9g " : "%.0f\\n", i < SAGA_OUTPUTS ? (double)output[i] : result);
                }
            }
            static void finish(void) { report(saga_flush(output)); }
            #endif
            int main(void) {
                FILE *file = fopen("runs", "rb");
                for (int32_t count; fread(&count, sizeof count, 1, file) == 1; finish()) {
                    float values[SAGA_CHANNELS];
                    while (count-- > 0 && fread(values, sizeof values, 1, file) == 1) {
                        saga_raw sample[SAGA_CHANNELS];
                        for (int i = 0; i < SAGA_CHANNELS; i++) {
                            sample[i] = (saga_raw)values[i];
                        }
                        report(saga_push(sample, output));
                    }
                }
                return fclose(file);
            }
            """;

    /** What {@code saga_push} or {@code saga_flush} gave for one window. With a decoder, only the decoded label. */
    public record Result(int label, float[] output) {}

    private record Size(int flash, int ram) {}

    Toolchain with(CExport export) {
        export.files().forEach((name, text) -> AtomicFiles.write(folder.resolve(name), text));
        return this;
    }

    /** What the self-test prints. */
    String onHost() throws Exception {
        return onHost("saga_selftest.c");
    }

    String onCortexM4() throws Exception {
        return onCortexM4("saga_selftest.c");
    }

    /** Streams runs of samples, each {@code [time][channel]}, with a gap after each. */
    public List<Result> push(List<float[][]> runs, boolean onCortexM4) throws Exception {
        ByteBuffer bytes = ByteBuffer.allocate(runs.stream()
                        .mapToInt(run -> Float.BYTES * (1 + run.length * run[0].length))
                        .sum())
                .order(ByteOrder.LITTLE_ENDIAN);
        for (float[][] run : runs) {
            bytes.putInt(run.length);
            for (float[] sample : run) {
                IntStream.range(0, sample.length).forEach(channel -> bytes.putFloat(sample[channel]));
            }
        }
        AtomicFiles.write(folder.resolve("runs"), bytes.array());
        AtomicFiles.write(folder.resolve("firmware.c"), FIRMWARE);
        return (onCortexM4 ? onCortexM4("firmware.c") : onHost("firmware.c"))
                .lines()
                .filter(line -> !line.startsWith("qemu-system-arm: warning"))
                .map(Toolchain::result)
                .toList();
    }

    private static Result result(String line) {
        String[] numbers = line.split(" ");
        float[] output = new float[numbers.length - 1];
        IntStream.range(0, output.length).forEach(i -> output[i] = Float.parseFloat(numbers[i]));
        return new Result(Integer.parseInt(numbers[output.length]), output);
    }

    String onHost(String main) throws Exception {
        run("gcc -O1" + STRICT + "-fsanitize=address,undefined -fno-sanitize-recover=all saga_model.c " + main
                + " -lm -o program");
        return printed(new ProcessBuilder(folder.resolve("program").toString()), false);
    }

    /** In GNU's dialect, where the compiler fuses multiplications with additions. */
    private String onCortexM4(String main) throws Exception {
        AtomicFiles.write(folder.resolve("start.c"), START_UP);
        run(ARM + "-O2 -Wall -Wextra -Werror --specs=rdimon.specs -Wl,--section-start=.vectors=0 start.c saga_model.c "
                + main + " -lm -o program.elf");
        return run(
                "qemu-system-arm -M mps2-an386 -display none -serial none -monitor none -nic none -semihosting -kernel program.elf");
    }

    void assertWithinReport(CExport export, String optimisation) throws Exception {
        Size size = with(export).size(optimisation);
        System.out.println(
                "At " + optimisation + ": " + size + "; reported " + export.flashBytes() + " and " + export.ramBytes());
        assertThat(size.flash()).isBetween(export.flashBytes() * 8 / 10, export.flashBytes());
        assertThat(size.ram()).isBetween(export.ramBytes() * 8 / 10, export.ramBytes());
    }

    /** Of the model with all that it takes from the libraries. The RAM has the sum of its own functions' stack frames. */
    private Size size(String optimisation) throws Exception {
        run(ARM + optimisation + STRICT + "-fstack-usage -c saga_model.c");
        run(ARM + "--specs=nano.specs -nostartfiles -Wl,-e,0 saga_model.o -lm -o model.elf");
        int[] sections = Arrays.stream(run("arm-none-eabi-size model.elf")
                        .lines()
                        .toList()
                        .get(1)
                        .strip()
                        .split("\\s+"))
                .limit(3)
                .mapToInt(Integer::parseInt)
                .toArray();
        int stack = Files.readAllLines(folder.resolve("saga_model.su")).stream()
                .mapToInt(line -> Integer.parseInt(line.split("\t")[1]))
                .sum();
        return new Size(sections[0] + sections[1], sections[1] + sections[2] + stack);
    }

    /** What a command prints. It must succeed. */
    public String run(String command) throws Exception {
        String tool = command.substring(0, command.indexOf(' '));
        boolean installed = Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .anyMatch(place -> Files.isExecutable(Path.of(place, tool)));
        assumeTrue(installed || System.getenv("CI") != null, tool + " is not installed");
        return printed(new ProcessBuilder(command.split(" +")), true);
    }

    private String printed(ProcessBuilder builder, boolean mustSucceed) throws Exception {
        Path log = folder.resolve("log");
        Process process = builder.directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
            assertThat(!mustSucceed || process.exitValue() == 0)
                    .as(Files.readString(log))
                    .isTrue();
            return Files.readString(log);
        } finally {
            process.destroyForcibly();
        }
    }
}
