package org.sagaimu;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a user sees when a whole process fails, or loses its standard output. */
@DisabledOnOs(OS.WINDOWS)
class FailuresTest {
    private static final Path MODEL = Path.of("src/test/resources/format-1/forest.safetensors");
    private static final Path DATA = Path.of("src/test/resources/format-1/simulated.csv");

    @TempDir
    Path home;

    /** Runs the command with a standard input that fails in the way that the property {@code fault} names. */
    static final class Faulty extends InputStream {
        public static void main(String[] arguments) throws Exception {
            System.setIn(new Faulty());
            Saga.main(arguments);
        }

        @Override
        public int read() {
            return switch (System.getProperty("fault")) {
                case "link" -> throw new UnsatisfiedLinkError("first line\nsecond line");
                case "stack" -> read() + 1;
                case "thread" -> failElsewhere();
                default -> throw new IllegalStateException("a bug");
            };
        }

        private static int failElsewhere() {
            Thread thread = new Thread(() -> {
                throw new ArithmeticException("elsewhere");
            });
            thread.start();
            try {
                thread.join();
            } catch (InterruptedException e) {
                throw new IllegalStateException(e);
            }
            System.exit(1);
            return -1;
        }
    }

    @ParameterizedTest
    @CsvSource({"link, UnsatisfiedLinkError", "stack, StackOverflowError", "thread, ArithmeticException"})
    void anUnexpectedFailureIsOneLineThatNamesItsTrace(String fault, String type) throws Exception {
        String line = fail(fault, home.resolve("cache"), home);
        assertThat(line).startsWith("saga: ").contains(type);
        assertThat(trace(line))
                .hasParent(home.resolve("cache/failures"))
                .content()
                .contains(type, "\tat ", "Faulty");
    }

    @Test
    void theTraceGoesToTheTemporaryFolderIfTheCacheIsUnwritable() throws Exception {
        Path file = Files.createFile(home.resolve("file"));
        assertThat(trace(fail("bug", file, home))).hasParent(home).content().contains("a bug", "\tat ");
        assertThat(fail("bug", file, file)).contains("a bug", "set SAGA_CACHE");
    }

    @Test
    void aClosedPipeEndsQuietlyAndKeepsTheFiles() throws Exception {
        Path report = home.resolve("report.html");
        Path embeddings = home.resolve("rows.npy");
        for (List<?> call : List.of(
                List.of("predict", MODEL, DATA, "--report", report),
                List.of("embed", MODEL.resolveSibling("default.safetensors"), DATA, "--out", embeddings),
                List.of("inspect", DATA))) {
            Process process = command(List.of(), call).start();
            process.getInputStream().close();
            assertThat(messages(process, 0)).as(call.toString()).isEmpty();
        }
        assertThat(report).isNotEmptyFile();
        assertThat(embeddings).isNotEmptyFile();
    }

    @Test
    void liveInputEndsWithItsReader() throws Exception {
        Process process = command(List.of(), List.of("predict", MODEL, "-")).start();
        assertThat(process.inputReader().readLine()).startsWith("start,end");
        process.getInputStream().close();
        // The input stays open, so only the closed output can end the command.
        OutputStream input = process.getOutputStream();
        try {
            Files.copy(DATA, input);
            input.flush();
        } catch (IOException ended) {
            process.waitFor();
        }
        assertThat(messages(process, 0)).isEmpty();
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aFullDiskIsReported() throws Exception {
        Process process = command(List.of(), List.of("predict", MODEL, DATA))
                .redirectOutput(new File("/dev/full"))
                .start();
        assertThat(messages(process, 1)).singleElement().asString().contains("could not be written", "disk");
    }

    private String fail(String fault, Path cache, Path temporary) throws Exception {
        ProcessBuilder builder =
                command(List.of("-Dfault=" + fault, "-Djava.io.tmpdir=" + temporary), List.of("predict", MODEL, "-"));
        builder.command(builder.command().stream()
                .map(word -> word.equals(Saga.class.getName()) ? Faulty.class.getName() : word)
                .toList());
        builder.environment().put("SAGA_CACHE", cache.toString());
        List<String> messages = messages(builder.start(), 1);
        assertThat(messages).hasSize(1);
        return messages.get(0);
    }

    private static Path trace(String line) {
        return Path.of(line.replaceFirst(".* stack trace in ", ""));
    }

    private static ProcessBuilder command(List<String> options, List<?> call) {
        List<String> all = new ArrayList<>(options);
        all.add("--add-modules=jdk.incubator.vector");
        return Cli.process(all, call);
    }

    /** Standard error, without progress and what the JVM says as it starts. */
    private static List<String> messages(Process process, int exit) throws Exception {
        String printed = new String(process.getErrorStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(printed).isEqualTo(exit);
        return printed.lines()
                .filter(line -> !line.matches("WARNING: .*|Picked up .*|Read \\d+ windows .*"))
                .toList();
    }
}
