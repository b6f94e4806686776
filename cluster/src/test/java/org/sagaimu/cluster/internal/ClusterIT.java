package org.sagaimu.cluster.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.sagaimu.readers.internal.simulate.GaitSimulator;
import org.sagaimu.spi.Mask;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "Spark needs Hadoop's winutils there")
class ClusterIT {
    private static final String SETTINGS = """
            window.length = 60
            pretrain = { epochs = 1, steps_per_epoch = 10 }
            finetune = { epochs = 1, steps_per_epoch = 20 }
            """;

    @TempDir
    Path home;

    private LocalCluster cluster;

    @BeforeEach
    void simulate() {
        GaitSimulator.write(home.resolve("gait"), 1, 5, 6.5);
        cluster = new LocalCluster(home);
    }

    /** Runs the command both ways, and compares a file of its output without the times in it. */
    private void assertSameOnTheCluster(String command, String file, String times, int lines) throws Exception {
        cluster.alone(List.of((command + " --out alone").split(" ")));
        assertThat(cluster.submitAndKillAnExecutor(List.of((command + " --out spread").split(" "))))
                .contains("Lost executor", "Starting task 0.1");
        List<List<String>> both = new ArrayList<>();
        for (String out : List.of("alone", "spread")) {
            both.add(Files.readAllLines(home.resolve(out).resolve(file)).stream()
                    .map(line -> line.replaceAll(times, ""))
                    .sorted()
                    .toList());
        }
        assertThat(both.get(1)).hasSize(lines).isEqualTo(both.get(0));
        assertThat(home.resolve("spread/backbones").toFile().list())
                .isNotEmpty()
                .containsExactlyInAnyOrder(
                        home.resolve("alone/backbones").toFile().list());
        List<Long> fetches = new ArrayList<>();
        for (Path log : cluster.executorLogs()) {
            String text = Files.readString(log);
            assertThat(text).doesNotContain("plain loops");
            fetches.add(Pattern.compile("Fetching \\S+\\.zip with")
                    .matcher(text)
                    .results()
                    .count());
        }
        assertThat(fetches).contains(1L).isSubsetOf(0L, 1L);
    }

    @Test
    void aGridGivesTheSameScoresThoughAnExecutorIsKilled() throws Exception {
        Files.writeString(home.resolve("grid.toml"), """
                seeds = [0, 1]
                shots = [2, 8]
                methods = ["minirocket", "saga", { name = "resnet", teacher = "saga" }]
                datasets = [{ file = "gait", tasks = ["activity"] }]
                [settings]
                """ + SETTINGS);
        assertSameOnTheCluster("run grid.toml", "results.csv", ",[^,]*$", 1 + 12);
    }

    private void packPlugin() throws IOException {
        String entry = Half.class.getName().replace('.', '/') + ".class";
        try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(home.resolve("half.jar")))) {
            jar.putNextEntry(new JarEntry(entry));
            jar.write(Files.readAllBytes(Path.of("target/test-classes", entry)));
            jar.putNextEntry(new JarEntry("META-INF/services/" + Mask.class.getName()));
            jar.write(Half.class.getName().getBytes(StandardCharsets.UTF_8));
        }
    }

    @Test
    void aSearchMakesTheSameTrialsThoughAnExecutorIsKilled() throws Exception {
        Files.writeString(home.resolve("settings.toml"), SETTINGS);
        packPlugin();
        assertSameOnTheCluster(
                "search gait --task activity --shots 2 --budget 10 --parallel 2 --config settings.toml --plugin half.jar --set pretrain.weights.half=1",
                "trials.jsonl",
                "\"seconds\":[^,]*",
                10);
    }

    @Test
    void aCohortGivesTheSameTotalsThoughAnExecutorIsKilled() throws Exception {
        cluster.alone(
                List.of("train gait --task activity --method features --set window.length=60 --out run".split(" ")));
        cluster.alone(List.of("predict run/model.safetensors gait --count --totals alone.csv".split(" ")));

        assertThat(cluster.submitAndKillAnExecutor(
                        List.of("predict run/model.safetensors gait --count --totals spread.csv".split(" "))))
                .contains("Lost executor");
        assertThat(home.resolve("spread.csv"))
                .content()
                .contains("\nu5,")
                .isEqualTo(Files.readString(home.resolve("alone.csv")));
    }
}
