package org.sagaimu;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@DisabledOnOs(OS.WINDOWS)
class StartScriptTest {
    @TempDir
    Path folder;

    private String run(String script, Map<String, String> environment) throws Exception {
        ProcessBuilder builder = new ProcessBuilder("sh", "-euc", ". ../release/start.sh; " + script);
        builder.environment().putAll(environment);
        builder.environment()
                .putAll(Map.of(
                        "JAVA_HOME", System.getProperty("java.home"),
                        "CLASSES", System.getProperty("java.class.path"),
                        "FOLDER", folder.toString()));
        return new String(
                builder.redirectErrorStream(true).start().getInputStream().readAllBytes(), UTF_8);
    }

    @ParameterizedTest
    @CsvSource({"JAVA_OPTS, -XX:+UseG1GC", "JAVA_TOOL_OPTIONS, -XX:+UseParallelGC"})
    void theUsersGarbageCollectorReplacesSagas(String variable, String collector) throws Exception {
        String start = "start_saga ../pipeline/src/main/resources/org/sagaimu/jvm.options \"$CLASSES\" - --version";
        assertThat(run(start, Map.of(variable, collector))).containsPattern("(?i)saga \\d");
    }

    @Test
    void onlyReadingSmallFilesIsShort() throws Exception {
        Files.write(folder.resolve("small.csv"), new byte[100]);
        Files.write(folder.resolve("large.csv"), new byte[2_000_000]);
        Files.write(folder.resolve("model.safetensors"), new byte[2_000_000]);
        String script = """
                cd "$FOLDER"
                for call in 'predict model.safetensors small.csv' 'inspect small.csv' 'inspect large.csv' 'inspect .' \\
                  'predict model.safetensors -' 'predict --help' 'train small.csv' ''; do
                  if is_short $call; then echo "$call"; fi
                done""";
        assertThat(run(script, Map.of()).lines())
                .containsExactly("predict model.safetensors small.csv", "inspect small.csv");
    }
}
