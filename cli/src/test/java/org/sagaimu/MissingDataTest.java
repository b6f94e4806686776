package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two devices with two sensors each. Shaking shows in all channels, and swaying is slower. */
class MissingDataTest {
    private static final String SHORT =
            "--task activity --split none --set window.length=40 --set pretrain.epochs=2 --set pretrain.steps_per_epoch=5";
    private static final List<String> DEVICES = List.of("ankle", "wrist");
    private static final List<String> CHANNELS = List.of("acc_x", "acc_y", "acc_z", "gyro_x", "gyro_y", "gyro_z");
    private static final List<String> CLASSES = List.of("shake", "sway", "shake", "sway");
    private static final int BOUT_ROWS = 500;

    @TempDir
    static Path home;

    private static Path single;
    private static Path stacked;

    @BeforeAll
    static void trainOnce() throws IOException {
        Path data = folder("data", DEVICES, 0, 1, 2);
        Cli.succeed("train", data, SHORT, "--method features --out", home.resolve("single"));
        Cli.succeed("train", data, SHORT, "--set window.placements=[\"all\"] --out", home.resolve("stacked"));
        single = home.resolve("single/model.safetensors");
        stacked = home.resolve("stacked/model.safetensors");
    }

    /** At 25 Hz, {@code [row][channel]}. */
    private static double[][] samples(int user, String device) {
        Random random = new Random(31L * user + device.hashCode());
        double[][] rows = new double[CLASSES.size() * BOUT_ROWS][CHANNELS.size()];
        for (int row = 0; row < rows.length; row++) {
            double hz = CLASSES.get(row / BOUT_ROWS).equals("shake") ? 4 : 1;
            for (int channel = 0; channel < CHANNELS.size(); channel++) {
                rows[row][channel] = (channel == 2 ? 1 : 0)
                        + 0.4 * Math.sin(2 * Math.PI * hz * row / 25 + channel)
                        + 0.02 * random.nextGaussian();
            }
        }
        return rows;
    }

    private interface Cell {
        String of(int row, int channel, double value);
    }

    private static String table(int user, String device, int channels, IntPredicate keptRow, Cell cell) {
        double[][] rows = samples(user, device);
        StringBuilder text =
                new StringBuilder("time_s," + String.join(",", CHANNELS.subList(0, channels)) + ",activity\n");
        IntStream.range(0, rows.length).filter(keptRow).forEach(row -> {
            text.append(row / 25.0);
            IntStream.range(0, channels)
                    .forEach(channel -> text.append(',').append(cell.of(row, channel, rows[row][channel])));
            text.append(',').append(CLASSES.get(row / BOUT_ROWS)).append('\n');
        });
        return text.toString();
    }

    private static String whole(int row, int channel, double value) {
        return Double.toString(value);
    }

    private static Path folder(String name, List<String> devices, int... users) throws IOException {
        Path folder = Files.createDirectory(home.resolve(name));
        StringBuilder manifest = new StringBuilder("file,user,placement,acc_unit,gyro_unit\n");
        for (int user : users) {
            for (String device : devices) {
                Files.writeString(
                        folder.resolve(user + device + ".csv"),
                        table(user, device, 6, row -> true, MissingDataTest::whole));
                manifest.append(user + device + ".csv," + user + "," + device + ",g,rad/s\n");
            }
        }
        Files.writeString(folder.resolve("manifest.csv"), manifest);
        return folder;
    }

    private static Cli predict(Path model, String table) throws IOException {
        return Cli.succeed(
                "predict",
                model,
                Files.writeString(Files.createTempFile(home, "faulty", ".csv"), table),
                "--bouts --gyro-unit rad/s");
    }

    private static Cli live(Path model, String table) {
        InputStream before = System.in;
        System.setIn(new ByteArrayInputStream(table.getBytes(StandardCharsets.UTF_8)));
        try {
            return Cli.succeed("predict", model, "- --bouts --acc-unit g --gyro-unit rad/s");
        } finally {
            System.setIn(before);
        }
    }

    /** The four bouts, each within a second of its true times, with nothing between them. */
    private static void assertTrueTimeline(Cli result) {
        List<String[]> rows =
                result.out().lines().skip(1).map(line -> line.split(",")).toList();
        assertThat(rows).extracting(row -> row[2]).isEqualTo(CLASSES);
        for (int bout = 0; bout < rows.size(); bout++) {
            assertThat(Double.parseDouble(rows.get(bout)[1])).isCloseTo(20.0 * (bout + 1), within(1.0));
            assertThat(rows.get(bout)[0]).isEqualTo(bout == 0 ? "0.000" : rows.get(bout - 1)[1]);
        }
    }

    @Test
    void aDeadGyroscopeAndAnAbsentOneGiveTheSameTimelineAndAreNamed() throws IOException {
        String accOnly = table(3, "wrist", 3, row -> true, MissingDataTest::whole);
        Cli absent = predict(single, accOnly);
        Cli dead = predict(
                single, table(3, "wrist", 6, row -> true, (row, channel, value) -> channel < 3 ? "" + value : "0"));

        assertTrueTimeline(absent);
        assertThat(dead.out())
                .isEqualTo(absent.out())
                .isEqualTo(live(single, accOnly).out());
        assertThat(List.of(absent.err(), dead.err()))
                .allMatch(err -> err.matches("(?s).*gyro was missing or stuck \\(the model has learned.*: 80\\n.*"));
    }

    @Test
    void aSensorThatDropsOutAndComesBackLosesNoTime() throws IOException {
        String table = table(
                3,
                "wrist",
                6,
                row -> true,
                (row, channel, value) -> channel >= 3 && row >= 600 && row < 1350 ? "" : "" + value);
        Cli result = predict(single, table);

        assertTrueTimeline(result);
        assertThat(result.err()).containsPattern("gyro was missing or stuck .*: (2[6-9]|3[0-2])\\n");
        assertThat(live(single, table).out()).isEqualTo(result.out());
    }

    @Test
    void shortGapsAreBridgedAndLongOnesSplitTheTimeline() throws IOException {
        Cli lossy =
                predict(single, table(3, "wrist", 6, row -> row % 100 < 50 || row % 100 >= 55, MissingDataTest::whole));
        assertTrueTimeline(lossy);
        assertThat(lossy.err())
                .contains("short gaps in acc, bridged by straight lines: 4000")
                .doesNotContain("stuck");

        assertThat(predict(single, table(3, "wrist", 6, row -> row < 200 || row >= 250, MissingDataTest::whole))
                        .out())
                .contains("0.000,8.000,shake", "\n10.000,");
    }

    @Test
    void aModelThatNeverLearnedFromMaskedCopiesRefusesOrWarns() throws IOException {
        Cli.succeed(
                "train", folder("plain", List.of("wrist"), 0), SHORT, "--method forest --out", home.resolve("forest"));
        Path forest = home.resolve("forest/model.safetensors");
        Path accOnly =
                Files.writeString(home.resolve("acc.csv"), table(3, "wrist", 3, row -> true, MissingDataTest::whole));

        assertThat(Cli.refusal("predict", forest, accOnly)).contains("it has no gyro_x");
        assertThat(predict(
                                Path.of("src/test/resources/format-3/conv-attention.safetensors"),
                                table(
                                        3,
                                        "wrist",
                                        6,
                                        row -> true,
                                        (row, channel, value) -> channel == 1 ? "0.25" : "" + value))
                        .err())
                .contains("acc_y was missing or stuck (this model has not learned");
    }

    @Test
    void eitherDeviceMayBeAbsent() throws IOException {
        for (String device : DEVICES) {
            Cli result = Cli.succeed("predict", stacked, folder(device, List.of(device), 3), "--bouts");

            assertTrueTimeline(result);
            assertThat(result.err())
                    .contains((device.equals("ankle") ? "wrist" : "ankle") + ".acc was missing")
                    .doesNotContain(device + ".acc", "gravity");
        }
    }

    @Test
    void theTotalsOfStackedDevicesCountEachMomentOnceThoughAnotherSessionIsDamaged() throws IOException {
        Path study = folder("study", DEVICES, 3, 4);
        Files.writeString(study.resolve("4wrist.csv"), "damaged");
        Files.writeString(
                study.resolve("manifest.csv"),
                Files.readString(study.resolve("manifest.csv")).replace("user", "session"));

        Cli.succeed("predict", stacked, study, "--totals", home.resolve("totals.csv"));

        assertThat(Files.readAllLines(home.resolve("totals.csv")).stream()
                        .skip(1)
                        .mapToDouble(row -> Double.parseDouble(row.split(",")[3]))
                        .sum())
                .isCloseTo(80 / 60.0, within(0.01));
    }

    @Test
    void liveInputTakesSeveralDevices() throws IOException {
        Cli files = Cli.succeed("predict", stacked, folder("both", DEVICES, 3), "--bouts");
        double[][] ankle = samples(3, "ankle");
        double[][] wrist = samples(3, "wrist");
        StringBuilder table = new StringBuilder("time_s");
        List.of("Wrist", "Ankle")
                .forEach(device -> CHANNELS.forEach(channel -> table.append("," + device + "_" + channel)));
        List<Prediction> streamed = new ArrayList<>();
        try (PredictionStream stream = Saga.defaults().quiet().load(stacked).bouts().stream(streamed::add)) {
            for (int row = 0; row < ankle.length; row++) {
                table.append("\n").append(row / 25.0);
                float[] values = new float[12];
                for (int channel = 0; channel < values.length; channel++) {
                    table.append(',').append((channel < 6 ? wrist : ankle)[row][channel % 6]);
                    values[channel] = (float) (channel < 6 ? ankle : wrist)[row][channel % 6];
                }
                stream.add(row / 25.0, values);
            }
        }

        assertTrueTimeline(files);
        assertThat(live(stacked, table + "\n").out()).isEqualTo(files.out());
        assertThat(streamed).extracting(Prediction::label).isEqualTo(CLASSES);
    }

    @Test
    void eachLossAndTheEffectiveRankHaveACurve() throws IOException {
        List<String[]> rows = Files.readAllLines(home.resolve("stacked/curves.csv")).stream()
                .skip(1)
                .map(line -> line.split(","))
                .toList();

        assertThat(rows.subList(5, 10))
                .extracting(row -> row[0] + " " + row[1])
                .containsExactly(
                        "2 motion",
                        "2 within_wearer",
                        "2 features_within_wearer",
                        "2 across_wearers",
                        "2 effective_rank");
        assertThat(Double.parseDouble(rows.get(9)[2])).isBetween(2.0, 160.0);
        assertThat(home.resolve("stacked/report.html")).content().contains("The loss across_wearers", "effective rank");
    }

    @Test
    void aSearchWithTooFewLabelsSaysSoAndKeepsTheDefaults() throws IOException {
        Cli result = Cli.succeed(
                "search",
                folder("few", List.of("wrist"), 0),
                "--task activity --split none --method features --budget 1 --out",
                home.resolve("search"));

        assertThat(result.out())
                .contains("3 time scales", "too few to choose by")
                .doesNotContain("is chosen");
        assertThat(home.resolve("search/run.toml"))
                .content()
                .contains("timeline.window_scale = 1.0", "ridge.penalty = 0.3");
    }
}
