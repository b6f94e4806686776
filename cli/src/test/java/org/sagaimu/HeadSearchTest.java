package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.readers.internal.simulate.GaitSimulator;

class HeadSearchTest {
    private static final String SHORT =
            "--task user --shots 5 --split none --set window.length=40 --set pretrain.epochs=1 --set pretrain.steps_per_epoch=4";

    @TempDir
    static Path home;

    private static Path data;
    private static Path searched;
    private static Path plain;

    @BeforeAll
    static void searchAndTrain() {
        data = home.resolve("data");
        searched = home.resolve("searched");
        plain = home.resolve("plain");
        GaitSimulator.write(data, 1, 4, 8.5);
        GaitSimulator.write(home.resolve("small"), 1, 2, 4.5);
        Cli.succeed("search", data, SHORT, "--budget 1 --out", searched);
        Cli.succeed("train", data, SHORT, "--out", plain);
    }

    private static List<JsonNode> heads(Path search) throws IOException {
        try (MappingIterator<JsonNode> lines = new ObjectMapper()
                .readerFor(JsonNode.class)
                .readValues(search.resolve("trials-head.jsonl").toFile())) {
            return lines.readAll();
        }
    }

    private static double macroF1(Path run) throws IOException {
        return new ObjectMapper()
                .readTree(run.resolve("metrics.json").toFile())
                .findValue("macro_f1")
                .asDouble();
    }

    @Test
    void aTrialScoresWhatTrainingWithItsOptionsScores(@TempDir Path out) throws IOException {
        List<JsonNode> heads = heads(searched);
        assertThat(heads.get(0).get("score").asDouble()).isCloseTo(macroF1(plain), within(1e-4));
        JsonNode unlike = Collections.max(
                heads,
                Comparator.comparingDouble(head -> Math.abs(
                        head.get("score").asDouble() - heads.get(0).get("score").asDouble())));
        String options = unlike.get("settings").properties().stream()
                .map(option ->
                        "--set " + option.getKey() + "=" + option.getValue().asText())
                .collect(Collectors.joining(" "));
        Cli.succeed("train", data, SHORT, options, "--out", out);
        assertThat(macroF1(out))
                .isCloseTo(unlike.get("score").asDouble(), within(1e-4))
                .isNotEqualTo(macroF1(plain));
    }

    @Test
    void theChosenSettingsTrainTheSameModelAgain(@TempDir Path out) throws IOException {
        Cli.succeed("train", data, "--config", searched.resolve("run.toml"), "--out", out);
        assertThat(macroF1(out)).isEqualTo(macroF1(searched)).isGreaterThan(macroF1(plain));
    }

    @Test
    void aCutJournalGoesOnToTheSameModelOnOneThread(@TempDir Path out) throws IOException {
        Files.copy(searched.resolve("campaign.toml"), out.resolve("campaign.toml"));
        byte[] journal = Files.readAllBytes(searched.resolve("trials-head.jsonl"));
        Files.write(out.resolve("trials-head.jsonl"), Arrays.copyOf(journal, journal.length * 3 / 4));
        assertThat(Cli.succeed("search", data, SHORT, "--budget 1 --threads 1 --out", out)
                        .err())
                .doesNotContain("Head 20 of")
                .contains("Head 32 of");
        assertThat(out.resolve("model.safetensors")).hasSameBinaryContentAs(searched.resolve("model.safetensors"));
    }

    @Test
    void withAGivenBackboneOnlyTheHeadIsSearched(@TempDir Path out) throws IOException {
        Cli.succeed(
                "search",
                data,
                SHORT,
                "--budget 5 --set pretrain.file=" + plain.resolve("backbone.safetensors"),
                "--out",
                out);
        assertThat(out.resolve("trials.jsonl")).doesNotExist();
        assertThat(macroF1(out)).isEqualTo(macroF1(searched));
    }

    @Test
    void optionsWithoutAnEffectAreNotSearched(@TempDir Path out) throws IOException {
        Cli.succeed(
                "search",
                home.resolve("small"),
                SHORT,
                "--budget 1 --method features --set finetune.self_training=false --out",
                out);
        assertThat(heads(out).get(0).get("settings").fieldNames())
                .toIterable()
                .containsExactly("ridge.penalty", "ridge.shrinkage");
    }

    @Test
    void eachLabelBudgetOfAGridHasItsOwnHeadAndNoSplitIsWarnedOf(@TempDir Path out) throws IOException {
        Path file = Files.writeString(home.resolve("grid.toml"), """
            shots = [3, 5]
            methods = [{ name = "features", search = 1 }]
            datasets = [{ file = "small", tasks = ["user"] }]
            settings = { split.by = "none", window.length = 40, finetune.self_training = false }
            """);
        assertThat(Cli.succeed("run", file, "--data-dir", home, "--out", out).err())
                .contains("same folds that score it");
        assertThat(out.resolve("runs").toFile().list())
                .filteredOn(name -> name.endsWith("-head.jsonl"))
                .hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"penalty=0", "shrinkage=-1", "embedding_share=1.5", "smoothing=0"})
    void anImpossibleOptionIsRefused(String option, @TempDir Path out) {
        assertThat(Cli.refusal("train", data, SHORT, "--set ridge." + option, "--out", out))
                .contains("ridge", " from 0");
    }
}
