package org.sagaimu.cluster.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sagaimu.core.internal.WholeFiles;

/**
 * Spark's own local cluster: two executors, each a process of its own, bound to the loopback address. Its installation
 * is the jars on the tests' class path.
 */
record LocalCluster(Path home) {
    private static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();
    private static final Path JAR = Path.of("target", "saga-cluster.jar").toAbsolutePath();

    /** An executor's first task fetches the data, and then takes seconds. */
    private static final Pattern IN_A_RUN = Pattern.compile("(?s)Running task.*Fetching \\S+\\.zip");

    /** Runs the command here, without Spark. */
    void alone(List<String> arguments) throws Exception {
        finish(start(List.of("-cp", JAR + File.pathSeparator + install().resolve("*"), "org.sagaimu.Saga"), arguments));
    }

    /** Submits the command, kills an executor in the middle of a run, and returns the driver's log. */
    String submitAndKillAnExecutor(List<String> arguments) throws Exception {
        Process driver = start(
                List.of(
                        "-cp",
                        install() + File.separator + "*",
                        "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
                        "--add-opens=java.base/java.nio=ALL-UNNAMED",
                        "org.apache.spark.deploy.SparkSubmit",
                        "--master",
                        "local-cluster[2,1,1024]",
                        "--conf",
                        "spark.ui.enabled=false",
                        "--conf",
                        "spark.driver.host=127.0.0.1",
                        "--conf",
                        "spark.local.dir=" + home.resolve("scratch"),
                        JAR.toString()),
                arguments);
        try {
            Optional<Path> busy = Optional.empty();
            while (busy.isEmpty()) {
                assertThat(driver.waitFor(20, TimeUnit.MILLISECONDS))
                        .as(this::log)
                        .isFalse();
                busy = executorLogs().stream()
                        .filter(log -> IN_A_RUN.matcher(text(log)).find())
                        .findFirst();
            }
            String flag = "--executor-id " + busy.get().getParent().getFileName();
            driver.descendants()
                    .filter(child -> child.info().commandLine().orElse("").contains(flag))
                    .forEach(ProcessHandle::destroyForcibly);
            finish(driver);
            return log();
        } finally {
            driver.descendants().forEach(ProcessHandle::destroyForcibly);
            driver.destroyForcibly();
        }
    }

    List<Path> executorLogs() throws IOException {
        List<Path> logs = new ArrayList<>();
        for (File application :
                Objects.requireNonNullElse(home.resolve("work").toFile().listFiles(), new File[0])) {
            try (Stream<Path> executors = Files.list(application.toPath())) {
                executors
                        .map(folder -> folder.resolve("stderr"))
                        .filter(Files::exists)
                        .forEach(logs::add);
            }
        }
        return logs;
    }

    private Path install() throws IOException {
        Path jars = home.resolve("jars");
        if (!Files.exists(jars)) {
            Files.createDirectories(jars);
            Files.writeString(home.resolve("RELEASE"), "");
            for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
                Path jar = Path.of(entry);
                if (entry.endsWith(".jar")
                        && !jar.getFileName().toString().matches("saga.*|smile.*|openblas.*|javacpp.*|picocli.*")) {
                    Files.copy(jar, jars.resolve(jar.getFileName()), StandardCopyOption.REPLACE_EXISTING);
                }
            }
        }
        return jars;
    }

    private Process start(List<String> options, List<String> arguments) throws IOException {
        ProcessBuilder builder =
                new ProcessBuilder(Stream.of(List.of(JAVA, "--add-modules=jdk.incubator.vector"), options, arguments)
                        .flatMap(List::stream)
                        .toList());
        builder.environment()
                .putAll(Map.of(
                        "SPARK_HOME",
                        home.toString(),
                        "SPARK_SCALA_VERSION",
                        "2.13",
                        "SPARK_LOCAL_IP",
                        "127.0.0.1",
                        "SPARK_LOCAL_HOSTNAME",
                        "localhost"));
        return builder.directory(home.toFile())
                .redirectErrorStream(true)
                .redirectOutput(home.resolve("log").toFile())
                .start();
    }

    private void finish(Process process) throws InterruptedException {
        assertThat(process.waitFor(5, TimeUnit.MINUTES) && process.exitValue() == 0)
                .as(this::log)
                .isTrue();
    }

    private String log() {
        return text(home.resolve("log"));
    }

    private static String text(Path file) {
        return new String(WholeFiles.bytes(file), UTF_8);
    }
}
