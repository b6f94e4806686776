package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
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
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.linalg.Vectors;

/** Continuous sessions, simulated: mostly rest and fidgeting, with walks of 20 s that each have a turn of half a second. */
class TimelineTest {
    private static final int RATE_HZ = 20;
    private static final int CYCLE_S = 60;
    private static final int SAMPLES = 4 * CYCLE_S * RATE_HZ + 3;

    @TempDir
    static Path home;

    private static Path sessions;
    private static Path labels;
    private static Path model;
    private static Path test;
    private static String summary;

    private static String activity(double timeS) {
        double inCycle = timeS % CYCLE_S;
        return inCycle < 20 || inCycle >= 40 ? "other" : inCycle >= 30 && inCycle < 30.5 ? "turn" : "walk";
    }

    private static float[] sample(int row, int user, Random random) {
        double timeS = (double) row / RATE_HZ;
        String activity = activity(timeS);
        double step = activity.equals("other") ? 0 : 0.4 * Math.sin((11 + user / 3.0) * timeS);
        double fidget = activity.equals("other") && timeS % 10 < 4 ? 0.1 : 0.02;
        return Vectors.floats(new double[] {
            step + fidget * random.nextGaussian(),
            (activity.equals("turn") ? 0.9 : 0) + 0.02 * random.nextGaussian(),
            1 + step / 2 + fidget * random.nextGaussian()
        });
    }

    private static String table(int user, boolean labelled) {
        Random random = new Random(user);
        return IntStream.range(0, SAMPLES)
                .mapToObj(row -> {
                    float[] values = sample(row, user, random);
                    return row / (double) RATE_HZ + "," + values[0] + "," + values[1] + "," + values[2] + ",u" + user
                            + (labelled ? "," + activity(row / (double) RATE_HZ) : "");
                })
                .collect(Collectors.joining(
                        "\n", "time_s,acc_x (g),acc_y (g),acc_z (g),user" + (labelled ? ",activity\n" : "\n"), "\n"));
    }

    private static Cli train(String name, Object... more) {
        return Cli.succeed(
                "train",
                sessions,
                "--task activity --method features --labels",
                labels,
                "--out",
                home.resolve(name),
                List.of(more));
    }

    private static List<String[]> predict(Path file, Object... more) {
        return Cli.succeed("predict", file, test, List.of(more))
                .out()
                .lines()
                .skip(1)
                .map(line -> line.split(","))
                .toList();
    }

    @BeforeAll
    static void train() {
        sessions = home.resolve("sessions");
        IntStream.range(0, 3).forEach(user -> AtomicFiles.write(sessions.resolve(user + ".csv"), table(user, false)));
        test = home.resolve("test.csv");
        AtomicFiles.write(test, table(3, true));
        labels = home.resolve("labels.csv");
        AtomicFiles.write(
                labels,
                Stream.of("0.csv", "1.csv")
                        .flatMap(file -> Stream.of("2,14,None of these", "22,28,walk", "30,30.5,turn", "90,90.5,turn")
                                .map(row -> file + "," + row))
                        .collect(Collectors.joining("\n", "recording,start,end,activity\n", "\n")));
        summary = train("run").out();
        model = home.resolve("run/model.safetensors");
    }

    @Test
    void theBoutsAreTheTrueOnesDownToHalfASecond() {
        assertThat(summary).contains("a window of 0.8 s every 0.20 s", "The background is None of these.");
        List<String[]> bouts = predict(model, "--bouts");
        assertThat(bouts.stream().map(bout -> bout[2]).collect(Collectors.joining(" ")))
                .isEqualTo("None of these walk turn walk ".repeat(4) + "None of these");
        for (int i = 1; i < bouts.size(); i++) {
            double expected = (i - 1) / 4 * CYCLE_S + new double[] {20, 30, 30.5, 40}[(i - 1) % 4];
            assertThat(Double.parseDouble(bouts.get(i)[0])).isCloseTo(expected, within(0.5));
        }
    }

    @Test
    void rowsTileTheRecordingAtAnyOverlapAndEachHasAnEmbedding() {
        for (List<String[]> rows : List.of(predict(model), predict(model, "--set window.overlap=0.5"))) {
            assertThat(rows.get(0)[0]).isEqualTo("0.000");
            assertThat(rows.get(rows.size() - 1)[1]).isEqualTo("240.150");
            IntStream.range(1, rows.size())
                    .forEach(row -> assertThat(rows.get(row)[0]).isEqualTo(rows.get(row - 1)[1]));
        }
        assertThat(predict(model, "--set window.overlap=0.5")).hasSize((SAMPLES - 16) / 8 + 1);
        assertThat(Saga.defaults().quiet().embed(model, test).length)
                .isEqualTo(predict(model).size())
                .isEqualTo((SAMPLES - 16) / 4 + 1);
    }

    @Test
    void aStreamGivesTheRowsOfTheFileAfterTheLag() {
        Predictor predictor = Saga.defaults().quiet().load(model);
        List<Prediction> streamed = new ArrayList<>();
        Random random = new Random(3);
        try (PredictionStream stream = predictor.stream(streamed::add)) {
            IntStream.range(0, SAMPLES).forEach(row -> stream.add(row / (double) RATE_HZ, sample(row, 3, random)));
            double lagS = Double.parseDouble(summary.replaceFirst("(?s).*with a lag of ([\\d.]+) s.*", "$1"));
            assertThat(240 - streamed.get(streamed.size() - 1).end()).isBetween(lagS, lagS + 1.5);
        }
        assertThat(streamed)
                .map(Prediction::toString)
                .isEqualTo(predictor.predict(test).stream()
                        .map(Prediction::toString)
                        .toList());
    }

    @Test
    void evaluateScoresTheTimelineThatPredictGives() throws IOException {
        Path renamed = home.resolve("renamed.csv");
        AtomicFiles.write(renamed, table(3, true).replace("other", "none of these"));
        JsonNode scores = new ObjectMapper()
                .readTree(Cli.succeed("evaluate", model, renamed, "--task activity --json")
                        .out())
                .get("timeline");
        Map<String, Double> surplus = new HashMap<>();
        List<String[]> bouts = predict(model, "--bouts");
        for (int frame = 0; frame < 960; frame++) {
            double timeS = (frame + 0.5) / 4;
            surplus.merge(activity(timeS).replace("other", "None of these"), -1.0, Double::sum);
            surplus.merge(
                    bouts.stream()
                            .filter(bout -> Double.parseDouble(bout[1]) > timeS)
                            .findFirst()
                            .orElseThrow()[2],
                    1.0,
                    Double::sum);
        }
        assertThat(scores.get("totals_error").asDouble())
                .isCloseTo(surplus.values().stream().mapToDouble(Math::abs).sum() / 2 / 960, within(1e-9));
        assertThat(scores.get("bout_f1_25").asDouble()).isOne();
        assertThat(scores.get("frame_macro_f1").asDouble()).isGreaterThan(0.85);
    }

    @Test
    void aRunsOwnSettingsRepeatItAndAnExplicitLengthIsKept() {
        Cli.succeed("train", sessions, "--config", home.resolve("run/run.toml"), "--out", home.resolve("again"));
        assertThat(home.resolve("again/model.safetensors")).hasSameBinaryContentAs(model);
        assertThat(train("long", "--set window.length=40").out()).contains("a window of 2.0 s every 0.25 s");
    }

    @Test
    void anAuditsMomentsAreLabelsTooAndItsBackgroundIsTheSameClass() {
        Path audit = home.resolve("audit.csv");
        AtomicFiles.write(
                audit,
                IntStream.range(0, 20)
                        .map(i -> 3 + 11 * i)
                        .mapToObj(second -> "2.csv," + second + "," + (second + 1) + "," + activity(second + 0.75))
                        .collect(Collectors.joining("\n", "recording,start,end,activity\n", "\n")));
        assertThat(train("audited", "--audit", audit).out())
                .contains("Audit: 20 random moments", "The background is other.");
        assertThat(Saga.defaults()
                        .quiet()
                        .load(home.resolve("audited/model.safetensors"))
                        .classes())
                .containsExactly("other", "turn", "walk");
        assertThat(Cli.refusal(
                        "train",
                        sessions,
                        "--task activity --recipe paper --audit",
                        audit,
                        "--out",
                        home.resolve("no")))
                .contains("--audit", "decodes no timeline");
        AtomicFiles.write(audit, "recording,start,end,activity\n2.csv,3,4,\n");
        assertThat(Cli.refusal(
                        "train",
                        sessions,
                        "--task activity --labels",
                        labels,
                        "--audit",
                        audit,
                        "--out",
                        home.resolve("no")))
                .contains("audit.csv", "no row has a label");
    }

    @ParameterizedTest
    @ValueSource(strings = {"forest", "minirocket"})
    void aBaselineGetsTheSameScaleAndDecoder(String method) {
        Path out = home.resolve(method);
        Cli.succeed(
                "train",
                test,
                "--task activity --split time --shots 2 --set baseline.self_training=true --method",
                method,
                "--out",
                out);
        assertThat(predict(out.resolve("model.safetensors"), "--bouts").stream().map(bout -> bout[2]))
                .startsWith("other", "walk", "turn", "walk", "other");
    }
}
