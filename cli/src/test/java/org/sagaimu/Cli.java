package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.sagaimu.cli.internal.SagaCommand;
import org.sagaimu.pipeline.internal.measure.Workers;

/** Runs the command, here or in a JVM of its own, and keeps what it printed. */
record Cli(int exit, String out, String err) {
    static Cli run(Object... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int exit = exitCode(out, err, arguments);
        return new Cli(exit, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    static int exitCode(OutputStream out, OutputStream err, Object... arguments) {
        return ThreadOutput.redirected(
                out,
                err,
                () -> SagaCommand.execute(Workers.LOCAL, words(arguments).toArray(String[]::new)));
    }

    static Cli succeed(Object... arguments) {
        Cli result = run(arguments);
        assertThat(result.exit).as(result.err).isZero();
        return result;
    }

    /** Asserts exit code 2 and one message, which it returns. */
    static String refusal(Object... arguments) {
        Cli result = run(arguments);
        assertThat(result.exit).as(result.err).isEqualTo(2);
        assertThat(result.out).isEmpty();
        assertThat(result.err).containsOnlyOnce("saga: ").doesNotContain("\tat ");
        return result.err.substring(result.err.indexOf("saga: "));
    }

    /** The new JVM has this one's collector and JIT thresholds, which suit short runs. */
    static ProcessBuilder process(List<String> jvmOptions, Object... arguments) {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        return new ProcessBuilder(words(
                        java,
                        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                                .filter(option -> option.matches("-XX:(Tier.*|\\+UseSerialGC)"))
                                .toList(),
                        jvmOptions,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Saga.class.getName(),
                        List.of(arguments))
                .toList());
    }

    /** Starts the command and kills it, as {@code kill -9} does, as soon as the condition holds. */
    static void killWhen(Callable<Boolean> condition, Object... arguments) throws Exception {
        Process process = process(List.of("--add-modules=jdk.incubator.vector"), arguments)
                .redirectErrorStream(true)
                .redirectOutput(Redirect.DISCARD)
                .start();
        try {
            while (!condition.call()) {
                assertThat(process.waitFor(2, TimeUnit.MILLISECONDS))
                        .as("it ended before it could be killed")
                        .isFalse();
            }
        } finally {
            process.destroyForcibly().waitFor();
        }
    }

    /** Lists are spread, and text that starts with a dash is split at its spaces. */
    private static Stream<String> words(Object... arguments) {
        return Arrays.stream(arguments).flatMap(argument -> {
            if (argument instanceof List<?> list) {
                return words(list.toArray());
            }
            return argument.toString().startsWith("-")
                    ? Arrays.stream(argument.toString().split(" "))
                    : Stream.of(argument.toString());
        });
    }
}
