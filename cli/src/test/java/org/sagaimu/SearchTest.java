package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sagaimu.pretrain.internal.PretrainedBackbone;
import org.sagaimu.readers.internal.simulate.GaitSimulator;

class SearchTest {
    private static final String SHORT =
            "--task activity --shots 3 --set window.length=40 --set pretrain.epochs=5 --set pretrain.steps_per_epoch=2 --set finetune.epochs=1 --set finetune.steps_per_epoch=10";
    private static final int BUDGET = 9;

    @TempDir
    static Path home;

    private static Path data;
    private static Path unbroken;

    @BeforeAll
    static void searchOnce() {
        data = home.resolve("data");
        unbroken = home.resolve("unbroken");
        GaitSimulator.write(data, 1, 4, 6.5);
        Cli.succeed(command(BUDGET, unbroken));
    }

    private static Object[] command(int budget, Path out) {
        return new Object[] {"search", data, SHORT, "--budget " + budget, "--out", out};
    }

    private static List<String> trials(Path run) throws IOException {
        return Files.readAllLines(run.resolve("trials.jsonl")).stream()
                .map(line -> line.replaceAll("\"seconds\":[^,]*,", ""))
                .toList();
    }

    private static float[] backboneWeights(Path run) {
        return PretrainedBackbone.read(run.resolve("backbone.safetensors"))
                .network()
                .values();
    }

    private static void assertSameSearch(Path run) throws IOException {
        assertThat(trials(run)).hasSize(BUDGET).isEqualTo(trials(unbroken));
        assertThat(run.resolve("model.safetensors")).hasSameBinaryContentAs(unbroken.resolve("model.safetensors"));
    }

    @Test
    void aKilledSearchEndsAsAnUnbrokenOne(@TempDir Path out) throws Exception {
        Cli.killWhen(
                () -> Files.exists(out.resolve("trials.jsonl")) && trials(out).size() >= 2, command(BUDGET, out));
        assertThat(Cli.succeed(command(BUDGET, out)).err()).doesNotContain("Trial 1 of");
        assertSameSearch(out);
    }

    @Test
    void aJournalCutInMidLineIsExtendedByALargerBudget(@TempDir Path out) throws IOException {
        Cli.succeed(command(3, out));
        byte[] journal = Files.readAllBytes(out.resolve("trials.jsonl"));
        Files.write(out.resolve("trials.jsonl"), Arrays.copyOf(journal, journal.length - 40));
        assertThat(Cli.succeed(command(BUDGET, out)).err())
                .doesNotContain("Trial 2 of")
                .contains("Trial 3 of");
        assertSameSearch(out);
    }

    @Test
    void aVariedSettingTakesItsValuesAndTrialsThatShareABackboneUseTheCache(@TempDir Path out) throws IOException {
        Path cache = out.resolve("cache");
        Cli.succeed(
                List.of(command(3, out.resolve("first"))),
                "--method point --vary finetune.learning_rate=log:0.0001..0.01 --vary finetune.optimizer=adam,sgd --cache",
                cache);
        for (String trial : trials(out.resolve("first"))) {
            JsonNode settings = new ObjectMapper().readTree(trial).get("settings");
            assertThat(settings.get("finetune.learning_rate").asDouble()).isBetween(0.0001, 0.01);
            assertThat(settings.get("finetune.optimiser").asText()).isIn("adam", "sgd");
        }
        assertThat(cache.toFile().list()).hasSize(1);
        assertThat(Cli.succeed(
                                List.of(command(1, out.resolve("second"))),
                                "--method point --vary finetune.epochs=1..2 --cache",
                                cache)
                        .err())
                .doesNotContain("Pretraining");
    }

    @Test
    void theFirstTrialHasTheDefaultsAndGoesOnFromItsCheckpointsToTheBackboneOfAPlainRun(@TempDir Path out) {
        Cli search = Cli.succeed(command(1, out.resolve("search")));
        assertThat(search.err()).contains("Pretraining resumes after epoch 1", "Pretraining resumes after epoch 2");
        Cli.succeed("train", data, SHORT, "--out", out.resolve("plain"));
        assertThat(backboneWeights(out.resolve("search"))).isEqualTo(backboneWeights(out.resolve("plain")));
    }

    @Test
    void withoutASplitTheTrialsAreScoredOnFoldsOfTheFewLabels(@TempDir Path out) throws IOException {
        assertThat(Cli.succeed(List.of(command(2, out)), "--split none").err()).contains("same folds that score it");
        JsonNode trial = new ObjectMapper().readTree(trials(out).get(1));
        assertThat(trial.get("score").asDouble()).isBetween(0.2, 1.0);
        assertThat(trial.get("replicates").valueStream().distinct()).hasSizeGreaterThan(1);
    }

    @Test
    void noTrialStartsOnceTheMinutesAreSpent(@TempDir Path out) throws IOException {
        assertThat(Cli.succeed(List.of(command(BUDGET, out)), "--minutes 1e-9").out())
                .contains("the time was up");
        assertThat(trials(out)).hasSize(1);
    }

    @Test
    void changedSettingsAreRefusedWithWhatDiffers() {
        assertThat(Cli.refusal(List.of(command(BUDGET, unbroken)), "--seed 3")).contains("seed was 0 and is now 3");
    }

    @Test
    void theReportCountsValidationLabelsAndShowsTheTrials() {
        assertThat(unbroken.resolve("report.html"))
                .content()
                .contains(
                        "The best so far",
                        "The weights tried",
                        "What each setting does",
                        "The search of the head",
                        "with a standard error of")
                .doesNotContain(" 0 validation labels");
    }
}
