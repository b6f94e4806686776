package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sagaimu.core.internal.AtomicFiles;

/** Simulated sessions of bouts that swing at different rates. */
class AdaptTest {
    private static final int BOUT_S = 20;

    @TempDir
    static Path home;

    private static Path model;

    /** Each bout is a class and its rate in rad/s, as in {@code walk 11}. */
    private static Path session(String name, boolean labelled, String... bouts) {
        Random random = new Random(name.hashCode());
        StringBuilder table =
                new StringBuilder("time_s,acc_x (g),acc_y (g),acc_z (g)" + (labelled ? ",activity\n" : "\n"));
        for (int row = 0; row < bouts.length * BOUT_S * 20; row++) {
            String[] bout = bouts[row / (BOUT_S * 20)].split(" ");
            double swing = 0.4 * Math.sin(Double.parseDouble(bout[1]) * row / 20);
            table.append(row / 20.0 + "," + (swing + 0.03 * random.nextGaussian()) + "," + 0.03 * random.nextGaussian()
                    + "," + (1 + swing / 2 + 0.03 * random.nextGaussian()) + (labelled ? "," + bout[0] : "") + "\n");
        }
        AtomicFiles.write(home.resolve(name), table.toString());
        return home.resolve(name);
    }

    private static Path labels(String name, String rows) {
        AtomicFiles.write(home.resolve(name), "start,end,activity\n" + rows);
        return home.resolve(name);
    }

    private static List<String> bouts(Path file, Path data) {
        return Saga.defaults().quiet().load(file).bouts().predict(data).stream()
                .map(Prediction::label)
                .toList();
    }

    @BeforeAll
    static void train() {
        Path data = session(
                "training.csv",
                true,
                "other 0",
                "walk 11",
                "run 18",
                "other 0",
                "run 17",
                "walk 12",
                "other 0",
                "walk 10",
                "run 19");
        Cli.succeed("train", data, "--task activity --method features --split none --out", home.resolve("run"));
        model = home.resolve("run/model.safetensors");
    }

    @Test
    void aCorrectionHoldsOnThePersonsOtherRecordingsAndTheRestStays() {
        Path other = session("other.csv", false, "other 0", "walk 15.5", "other 0", "run 19", "walk 11");
        assertThat(bouts(model, other)).startsWith("other", "run");
        Path adapted = Saga.defaults()
                .quiet()
                .set("labels.file", labels("fix.csv", "22,38,walk\n62,78,walk\n"))
                .adapt(
                        model,
                        session("own.csv", false, "other 0", "walk 15.5", "other 0", "walk 15.5"),
                        home.resolve("own"));
        assertThat(bouts(adapted, other)).containsExactly("other", "walk", "other", "run", "walk");
        assertThat(Saga.defaults().quiet().load(adapted).withUnknown(0.05).classes())
                .contains("unknown");
    }

    @Test
    void correctedRowsOfPredictAreALabelTable() {
        Path data = session("rows.csv", false, "other 0", "walk 15.5", "other 0", "walk 15.5");
        Path rows = home.resolve("corrected.csv");
        AtomicFiles.write(rows, "start,end,label,probability\n22,38,walk,0.9\n62,78,walk,0.8\n");
        Cli.succeed("train", data, "--labels", rows, "--from", model, "--out", home.resolve("rows"));
        assertThat(bouts(home.resolve("rows/model.safetensors"), data))
                .containsExactly("other", "walk", "other", "walk");
        Path labelled = session("rows-labelled.csv", true, "other 0", "run 15.5", "other 0", "run 15.5");
        assertThat(Cli.refusal("train", labelled, "--labels", rows, "--from", model, "--out", home.resolve("both")))
                .contains("activity and label", "--task");
    }

    @Test
    void classesAreAddedOneAfterAnotherFromRecordingsOfThemAlone() {
        Path first = home.resolve("first/model.safetensors");
        assertThat(Cli.succeed(
                                "train",
                                session("rowing.csv", true, "row 3", "row 3.2"),
                                "--from",
                                model,
                                "--out",
                                first.getParent())
                        .out())
                .contains("New classes: row.");
        String json = Cli.succeed(
                        "train",
                        session("shaking.csv", true, "shake 40"),
                        "--json --from",
                        first,
                        "--out",
                        home.resolve("second"))
                .out();
        assertThat(home.resolve("second/metrics.json")).hasContent(json);
        assertThat(bouts(
                        home.resolve("second/model.safetensors"),
                        session("all.csv", false, "walk 11", "row 3", "other 0", "shake 40", "run 18")))
                .containsExactly("walk", "row", "other", "shake", "run");
    }

    @Test
    void aClassWhoseIntervalsHoldNoWindowIsRefused() {
        Path table = labels("short.csv", "1,19,walk\n21,21.5,jump\n");
        assertThat(Cli.refusal(
                        "train",
                        session("short-bouts.csv", false, "walk 11", "other 0"),
                        "--labels",
                        table,
                        "--from src/test/resources/format-3/conv-attention.safetensors --out",
                        home.resolve("short")))
                .contains("no label of jump");
    }

    @Test
    void whatWouldSpoilTheModelIsRefused() {
        Path data = session("refused.csv", false, "walk 11", "other 0");
        Path table = labels("misspelt.csv", "2,18,Walk\n");
        Path out = home.resolve("refused");
        assertThat(Cli.refusal("train", data, "--labels", table, "--from", model, "--out", out))
                .contains("is called walk");
        assertThat(Cli.refusal("train", data, "--method forest --from", model, "--out", out))
                .contains("--method");
        assertThat(Cli.refusal("train", data, "--from src/test/resources/format-1/forest.safetensors --out", out))
                .contains("linear layer");
        assertThat(Cli.refusal(
                        "train", home.resolve("training.csv"), "--overwrite --from", model, "--out", model.getParent()))
                .contains("model.safetensors");
        assertThat(out).doesNotExist();
    }

    @Test
    void aTimelineWithProbabilitiesIsALabelTableAndMatchesTheEmbeddingsIndex() throws IOException {
        Path data = session("rows.csv", false, "walk 11", "run 18");
        String timeline = Cli.succeed("predict", model, data, "--probabilities").out();
        assertThat(timeline)
                .startsWith("start,end,label,probability,probability_other,probability_run,probability_walk\n");
        assertThat(timeline.lines().skip(1))
                .allSatisfy(row -> assertThat(Arrays.stream(row.split(","))
                                .skip(4)
                                .mapToDouble(Double::parseDouble)
                                .sum())
                        .isCloseTo(1, within(1e-4)));
        AtomicFiles.write(home.resolve("timeline.csv"), timeline);
        assertThat(Cli.succeed("inspect", data, "--labels", home.resolve("timeline.csv"))
                        .out())
                .contains("walk")
                .doesNotContain("probability");
        Cli.succeed("embed", model, data, "--out", home.resolve("rows.npy"));
        assertThat(Files.readAllLines(home.resolve("rows.index.csv")))
                .hasSize((int) timeline.lines().count())
                .element(1)
                .asString()
                .matches("0,.*rows.csv,0.000,.*");
    }

    @Test
    void javaWritesTheCommandsTotalsAndExport() {
        Path data = session("day.csv", false, "walk 11", "other 0");
        Cli.succeed("predict", model, data, "--count --totals", home.resolve("command.csv"));
        Saga.defaults().quiet().load(model).totals(data, home.resolve("java.csv"), "", true);
        assertThat(home.resolve("java.csv")).hasSameTextualContentAs(home.resolve("command.csv"));
        Cli.succeed(
                "export",
                model,
                "--format c --bits 8 --input-rate-hz 50 --input-acc-unit m/s2 --out",
                home.resolve("command"));
        Saga.defaults()
                .quiet()
                .export(model)
                .bits(8)
                .rawInput(50, "m/s2", "rad/s", "")
                .toC(home.resolve("java"));
        assertThat(home.resolve("java/saga_model.c")).hasSameTextualContentAs(home.resolve("command/saga_model.c"));
    }
}
