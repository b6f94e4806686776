package org.sagaimu.deploy.internal.c;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.sagaimu.data.internal.AtomicFiles;

/** Builds and runs an export with the real compilers, and on an emulated Cortex-M4. */
record Toolchain(Path folder) {
    private static final String STRICT = " -std=c99 -pedantic -Wall -Wextra -Werror ";
    private static final String ARM = "arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 ";
    /** The stack's top and the reset handler, which switches the floating-point unit on. */
    private static final String START_UP = """
            extern void _start(void);
            static void reset(void) { *(volatile unsigned *)0xE000ED88 |= 0xF << 20; __asm volatile("dsb; isb"); _start(); }
            __attribute__((section(".vectors"))) void (*const vectors[])(void) = {(void (*)(void))0x20400000, reset};
            """;

    record Size(int flash, int ram) {}

    Toolchain with(CExport export) {
        export.files().forEach((name, text) -> AtomicFiles.write(folder.resolve(name), text));
        return this;
    }

    /** What the self-test prints. */
    String onHost() throws Exception {
        run(
                "gcc -O1" + STRICT
                        + "-fsanitize=address,undefined -fno-sanitize-recover=all saga_model.c saga_selftest.c -lm -o selftest");
        return printed(new ProcessBuilder(folder.resolve("selftest").toString()), false);
    }

    /** In GNU's dialect, where the compiler fuses multiplications with additions. */
    String onCortexM4() throws Exception {
        AtomicFiles.write(folder.resolve("start.c"), START_UP);
        run(
                ARM
                        + "-O2 -Wall -Wextra -Werror --specs=rdimon.specs -Wl,--section-start=.vectors=0 start.c saga_model.c saga_selftest.c -lm -o selftest.elf");
        return run(
                "qemu-system-arm -M mps2-an386 -display none -serial none -monitor none -nic none -semihosting -kernel selftest.elf");
    }

    /** Of the model with all that it takes from the libraries. The RAM has the sum of its own functions' stack frames. */
    Size size(String optimisation) throws Exception {
        run(ARM + optimisation + STRICT + "-fstack-usage -c saga_model.c");
        run(ARM + "--specs=nano.specs -nostartfiles -Wl,-e,saga_predict saga_model.o -lm -o model.elf");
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

    private String run(String command) throws Exception {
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
