package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From no labels to a model that knows what it does not know. */
class SuggestTest {
    @TempDir
    static Path home;

    private static Path data;
    private static Path model;

    private static List<String[]> rows(Path table) throws IOException {
        return Files.readAllLines(table).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
    }

    private static String truth(String[] row) {
        return WaveSessions.classAt(Double.parseDouble(row[1]) + 1);
    }

    /** Fills in the empty cells as a person would who does not care about shaking. */
    private static void answer(Path table) throws IOException {
        Files.write(
                table,
                Files.readAllLines(table).stream()
                        .map(line -> line.endsWith(",")
                                ? line + truth(line.split(",")).replace("shake", "None of these")
                                : line)
                        .toList());
    }

    @BeforeAll
    static void suggestAnswerAndTrain() throws IOException {
        data = WaveSessions.write(home.resolve("data"), 4);
        Path table = home.resolve("labels.csv");
        Cli.succeed("suggest", data, WaveSessions.SHORT, "--count 32 --out", table);
        answer(table);
        Cli.succeed("train", data, WaveSessions.SHORT, "--labels", table, "--out", home.resolve("first"));
        assertThat(Cli.succeed("train", data, WaveSessions.SHORT, "--labels", table, "--out", home.resolve("run"))
                        .out())
                .contains("Pretraining: reused", "Calibration: a temperature");
        model = home.resolve("run/model.safetensors");
    }

    @Test
    void theFirstQuestionsCoverTheKindsOfMotionAndLaterOnesKeepTheAnswers(@TempDir Path out) throws IOException {
        Path table = out.resolve("labels.csv");
        Cli.succeed("suggest", data, WaveSessions.SHORT, "--count 3 --out", table);
        assertThat(table)
                .content()
                .startsWith("recording,start,end,date_time,activity\n")
                .contains(",2024-03-03 09:0");
        assertThat(rows(table)).map(SuggestTest::truth).doesNotHaveDuplicates();
        answer(table);
        String answered = Files.readString(table);
        Cli.succeed("suggest", data, WaveSessions.SHORT, "--count 9 --out", table);
        Saga.defaults()
                .quiet()
                .set("window.length", 40)
                .set("pretrain.epochs", 1)
                .set("pretrain.steps_per_epoch", 20)
                .suggest(data, "activity", 1, table);
        assertThat(table).content().startsWith(answered);
        assertThat(rows(table)).map(SuggestTest::truth).containsExactlyInAnyOrderElementsOf(WaveSessions.CLASSES);
    }

    @Test
    void nothingIsAskedAgainWhereTheAnswerWasNoneOfThese(@TempDir Path out) throws IOException {
        Path table = Files.writeString(
                out.resolve("labels.csv"),
                "recording;start;end;mood;activity\nu0.csv;1709456400,0;1709456560,0;calm;none of these\n");
        Cli.succeed("suggest", data, WaveSessions.SHORT, "--count 1000 --out", table);
        assertThat(rows(table).get(0)).containsSequence("calm", "none of these");
        assertThat(rows(table).stream().skip(1)).hasSizeGreaterThan(3 * 80).noneMatch(row -> row[0].equals("u0.csv"));
    }

    @Test
    void aFileThatIsNoLabelTableIsLeftAlone() {
        assertThat(Cli.refusal("suggest", data, WaveSessions.SHORT, "--count 3 --out", data.resolve("u0.csv")))
                .contains("no CSV table");
    }

    @Test
    void noneOfTheseIsTheBackgroundClass() {
        Predictor predictor = Saga.defaults().quiet().load(model);
        assertThat(predictor.classes()).containsExactlyInAnyOrder("slow", "fast", "<b>still</b>", "None of these");
        List<Prediction> rows = predictor.predict(data);
        assertThat(rows.stream()
                        .filter(row -> row.label()
                                .equals(WaveSessions.classAt((row.start() + row.end()) / 2)
                                        .replace("shake", "None of these")))
                        .mapToDouble(row -> row.end() - row.start())
                        .sum())
                .isGreaterThan(0.9 * 4 * 160);
    }

    @Test
    void withoutATimelineMotionOfNoClassIsUnknownAndTheRestKeepsItsClass(@TempDir Path out) {
        Cli.succeed(
                "train",
                data,
                WaveSessions.SHORT,
                "--set timeline.decode=false --labels",
                home.resolve("labels.csv"),
                "--out",
                out);
        Predictor predictor = Saga.defaults().quiet().load(out.resolve("model.safetensors"));
        assertThat(predictor.classes()).containsExactlyInAnyOrderElementsOf(WaveSessions.CLASSES.subList(0, 3));
        Map<Boolean, List<Prediction>> byShaking = predictor.withUnknown(0.05).predict(data).stream()
                .collect(Collectors.partitioningBy(
                        one -> WaveSessions.classAt(one.start() + 1).equals("shake")));
        assertThat(byShaking.get(true)).map(Prediction::label).containsOnly("unknown");
        assertThat(byShaking.get(false).stream()
                        .filter(one -> one.label().equals(WaveSessions.classAt(one.start() + 1)))
                        .count())
                .isGreaterThan(180);
    }

    @Test
    void motionThatWasNeverRecordedIsUnknownToo() {
        Random random = new Random(1);
        float[][] samples = Stream.generate(() -> new float[] {
                    1 + (float) random.nextGaussian(), (float) random.nextGaussian(), 2 * (float) random.nextGaussian()
                })
                .limit(400)
                .toArray(float[][]::new);
        assertThat(Saga.defaults()
                        .quiet()
                        .load(model)
                        .withUnknown(0.05)
                        .predict(new Recordings(20, "acc").add("noise", samples, Map.of())))
                .map(Prediction::label)
                .containsOnly("unknown");
    }

    @Test
    void theScoreIsAboveZeroExactlyForUnknownAndTheExportsOfferIt(@TempDir Path out) {
        Cli run = Cli.succeed("predict", model, data.resolve("u1.csv"), "--unknown --false-alarms 0.1");
        assertThat(run.err()).contains("At most 10.0%");
        assertThat(run.out()).startsWith("start,end,label,probability,unknown_score\n");
        assertThat(run.out().lines().skip(1).map(row -> row.split(",")))
                .allMatch(row -> row[2].equals("unknown") == Double.parseDouble(row[4]) > 0);
        assertThat(Cli.succeed("export", model, "--unknown --format onnx --out", out)
                        .out())
                .contains("within");
        Cli.succeed("export", model, "--unknown --format c --out", out);
        assertThat(out.resolve("saga_model.c")).content().contains("\"unknown\"");
        assertThat(Cli.refusal("predict", "src/test/resources/format-1/forest.safetensors", data, "--unknown"))
                .contains("no score for unknown motion");
    }

    @Test
    void theReportShowsTheReliability() {
        assertThat(home.resolve("run/report.html")).content().contains("alt=\"Reliability\"");
        assertThat(home.resolve("run/metrics.json")).content().contains("error_before", "error_after");
    }
}
