package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.internal.CrossValidation;
import org.sagaimu.pipeline.internal.CrossValidated;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.Planner;
import org.sagaimu.pipeline.internal.settings.Overrides;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pretrain.internal.PretrainedBackbone;
import org.sagaimu.readers.internal.simulate.GaitSimulator;

/** Simulated recordings with no activity in their manifest, and a few labels in a table. */
class FewLabelsTest {
    private static final List<String> CLASSES = List.of("sitting", "walking", "jogging");
    private static final String SHORT =
            "--task activity --set window.length=40 --set pretrain.epochs=1 --set pretrain.steps_per_epoch=5 --set finetune.epochs=1 --set finetune.steps_per_epoch=5";

    @TempDir
    static Path data;

    @TempDir
    Path home;

    @BeforeAll
    static void simulate() throws IOException {
        GaitSimulator.write(data, 7, 4, 12);
        Path manifest = data.resolve("manifest.csv");
        Files.write(
                manifest,
                Files.readAllLines(manifest).stream()
                        .filter(line -> !line.matches(".*,(waist|wrist),.*"))
                        .map(line -> line.replaceFirst(",[^,]*", ""))
                        .toList());
    }

    /** Labels each class for these users, over each of the spans. */
    private Path labels(List<String> users, String... spans) throws IOException {
        StringBuilder table = new StringBuilder("recording,start,end,activity\n");
        users.forEach(user -> CLASSES.forEach(name -> Stream.of(spans)
                .forEach(span -> table.append(user + "/" + name + "_pocket.csv," + span + "," + name + "\n"))));
        return Files.writeString(home.resolve("labels.csv"), table);
    }

    private JsonNode metrics(String run) throws IOException {
        return new ObjectMapper()
                .readTree(home.resolve(run).resolve("metrics.json").toFile());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "u1 u2 u3 | 1,7 | whole users, 3 in all",
                "u1 | 0,4 7,11 | whole labelled stretches",
                "u1 | 1,7 | one wearer says nothing about others"
            })
    void theStrictestCrossValidationThatTheLabelsAllowIsUsedAndExplained(String users, String spans, String words)
            throws IOException {
        Cli run = Cli.succeed(
                "train",
                data,
                SHORT,
                "--method forest --labels",
                labels(List.of(users.split(" ")), spans.split(" ")),
                "--out",
                home.resolve("run"));
        assertThat(run.out()).contains(words, "95% interval");
        JsonNode metrics = metrics("run");
        assertThat(metrics.has("test")).isFalse();
        assertThat(metrics.at("/cross_validation/macro_f1").asDouble())
                .isGreaterThan(0.7)
                .isBetween(
                        metrics.at("/intervals/macro_f1/low").asDouble(),
                        metrics.at("/intervals/macro_f1/high").asDouble());
        assertThat(Saga.defaults().load(home.resolve("run/model.safetensors")).classes())
                .containsExactlyInAnyOrderElementsOf(CLASSES);
        assertThat(home.resolve("run/run.toml")).content().contains("split.by = 'none'");
    }

    @Test
    void usersThatOnlyTheTableNamesAreHeldOutWithTheirRecordings() throws IOException {
        Path table = Files.writeString(
                home.resolve("labels.csv"),
                "recording,start,end,activity,user\n"
                        + Stream.of("u1", "u2", "u3")
                                .flatMap(user -> CLASSES.stream()
                                        .map(name ->
                                                user + "/" + name + "_pocket.csv,3.4,4.6," + name + "," + user + "\n"))
                                .collect(Collectors.joining()));
        Settings settings = Overrides.NONE
                .withText("task = 'activity'\nwindow.length = 40\nsplit.folds = 3", "test")
                .with("labels.file", table.toString(), "test")
                .resolve();
        Input input = Input.of(data);
        CrossValidated folds =
                (CrossValidated) Planner.prepare(input, input.read(settings, Progress.silent()), settings)
                        .evaluation();
        assertThat(folds.folds().unit()).isEqualTo(CrossValidation.Unit.USERS);
        assertThat(folds.folds().folds())
                .hasSize(3)
                .allSatisfy(fold -> assertThat(Arrays.stream(fold.train())
                                .mapToObj(folds.labelled().data()::recordingName))
                        .doesNotContainAnyElementsOf(Arrays.stream(fold.test())
                                .mapToObj(folds.labelled().data()::recordingName)
                                .toList()));
    }

    /** A run that decodes timelines cuts twelve windows from each stretch. */
    @ParameterizedTest
    @CsvSource({"false, 3", "true, 36"})
    void oneLabelAClassGivesAModelAndNoScore(boolean decode, int windows) throws IOException {
        Scores scores = Saga.defaults()
                .quiet()
                .set("method", "forest")
                .set("window.length", 40)
                .set("timeline.decode", decode)
                .set("labels.file", labels(List.of("u1"), "3,5"))
                .train(data, "activity", home.resolve("run"));
        assertThat(scores.macroF1()).isNaN();
        assertThat(scores.explanation()).contains("too few labels");
        assertThat(metrics("run").get("labelled_windows").asInt()).isEqualTo(windows);
    }

    @Test
    void theWindowLengthThatIsSuggestedTakesTheShortStretches() throws IOException {
        List<Object> train = List.of(
                "train",
                data,
                "--task activity --method forest --set timeline.decode=false --labels",
                labels(List.of("u1"), "3,4.5"),
                "--out",
                home.resolve("run"));
        assertThat(Cli.refusal(train))
                .contains("u1/jogging_pocket.csv from 3.0 to 4.5 s", "--set window.length=30 would take them");
        assertThat(Cli.succeed(train, "--set window.length=30").err()).doesNotContain("too short");
    }

    @Test
    void aRunThatDecodesTimelinesTakesShortStretchesAsTheyAre() throws IOException {
        Path labels = labels(List.of("u1"), "3,4.5");
        assertThat(Cli.succeed(
                                "train",
                                data,
                                "--task activity --method forest --labels",
                                labels,
                                "--out",
                                home.resolve("run"))
                        .err())
                .doesNotContain("too short");
        assertThat(Saga.defaults().load(home.resolve("run/model.safetensors")).classes())
                .containsExactlyInAnyOrderElementsOf(CLASSES);
    }

    @Test
    void moreLabelsReuseTheBackbone() throws IOException {
        // No other test run has left a backbone of this seed in the cache.
        String seed = "--seed " + System.currentTimeMillis();
        Cli.succeed(
                "train", data, SHORT, seed, "--labels", labels(List.of("u1"), "3,5"), "--out", home.resolve("first"));
        Cli second = Cli.succeed(
                "train",
                data,
                SHORT,
                seed,
                "--labels",
                labels(List.of("u1", "u2"), "3,5"),
                "--out",
                home.resolve("second"));
        assertThat(second.out()).contains("Pretraining: reused");
        assertThat(second.err()).doesNotContain("Pretraining");
        assertThat(PretrainedBackbone.read(home.resolve("second/backbone.safetensors"))
                        .network()
                        .values())
                .isEqualTo(PretrainedBackbone.read(home.resolve("first/backbone.safetensors"))
                        .network()
                        .values());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "minirocket",
                "svm",
                "scratch",
                "tpn --set window.length=60",
                "resnet",
                "egocharm --set hierarchy.length=20"
            })
    void otherMethodsAreCrossValidatedToo(String method) throws IOException {
        Cli.succeed(
                "train",
                data,
                SHORT,
                "--method " + method,
                "--labels",
                labels(List.of("u1", "u2"), "3,6"),
                "--out",
                home.resolve("run"));
        assertThat(metrics("run").at("/cross_validation/windows").asInt())
                .isEqualTo(metrics("run").get("labelled_windows").asInt());
    }

    @Test
    void aSearchAndAProbeWorkFromAFewLabels() throws IOException {
        Path labels = labels(List.of("u1", "u2"), "3,6");
        assertThat(Cli.succeed("search", data, SHORT, "--budget 2 --labels", labels, "--out", home.resolve("search"))
                        .err())
                .contains("same folds");
        assertThat(metrics("search").has("cross_validation")).isTrue();
        assertThat(Cli.succeed(
                                "probe",
                                home.resolve("search/backbone.safetensors"),
                                data,
                                "--task activity --labels",
                                labels,
                                "--out",
                                home.resolve("probe"))
                        .out())
                .contains("whole users");
    }

    /** Four users have a session each, in which each class is a wave of its own for 20 s. */
    private static Recordings sessions() {
        Recordings sessions = new Recordings(20, "acc");
        Random noise = new Random(1);
        for (int user = 0; user < 4; user++) {
            float[][] samples = new float[1200][];
            Arrays.setAll(samples, t ->
                    new float[] {(float) Math.sin(0.4 * (1 + t / 400) * t), 0.1f * (float) noise.nextGaussian(), 1});
            sessions.add("s" + user, samples, Map.of("user", "u" + user));
        }
        return sessions;
    }

    @ParameterizedTest
    @CsvSource({"0, false", "1, false", "2, false", "3, false", "0, true", "1, true", "2, true", "3, true"})
    void theDefaultSplitGivesWayWhereItWouldFailOrLoseAClass(int seed, boolean decode) {
        Recordings sessions = sessions();
        // Three users have two classes, and only the fourth has the last.
        IntStream.range(0, 4)
                .forEach(user ->
                        sessions.label("s" + user, 0, 9, "activity", "a").label("s" + user, 24, 33, "activity", "b"));
        sessions.label("s3", 42, 54, "activity", "c");
        Saga saga = Saga.defaults()
                .quiet()
                .set("method", "forest")
                .set("seed", seed)
                .set("timeline.decode", decode);
        saga.train(sessions, "activity", home);
        assertThat(saga.load(home.resolve("model.safetensors")).predict(sessions))
                .filteredOn(row -> row.start() >= 42)
                .map(Prediction::label)
                .containsOnly("c");
    }

    @Test
    void oneLabelledSessionNeedsNoFlagAndAFullyLabelledDatasetKeepsItsTestPart() {
        Saga saga = Saga.defaults().quiet().set("method", "forest");
        Recordings sessions = sessions().label("s0", 0, 20, "activity", "a").label("s0", 20, 40, "activity", "b");
        assertThat(saga.train(sessions, "activity", home.resolve("one")).explanation())
                .contains("learned from every label");
        IntStream.range(1, 4)
                .forEach(user ->
                        sessions.label("s" + user, 0, 20, "activity", "a").label("s" + user, 20, 40, "activity", "b"));
        // Two of the four users are held out, with seven labelled windows each.
        assertThat(saga.train(sessions, "activity", home.resolve("all")).explanation())
                .contains("test part", "learn from 14 more");
    }
}
