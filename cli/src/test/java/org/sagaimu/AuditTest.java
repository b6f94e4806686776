package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Random moments, from {@code suggest --random} to {@code train --audit}. */
class AuditTest {
    @TempDir
    Path home;

    private Path data;
    private Path table;

    /** There are 1,004 seconds: 4 in one recording, 200 in another, and 100 and 700 around a gap in the third. */
    @BeforeEach
    void record() throws IOException {
        data = Files.createDirectory(home.resolve("data"));
        table = home.resolve("audit.csv");
        write("brief.csv", IntStream.range(0, 4 * 20));
        write("whole.csv", IntStream.range(0, 200 * 20));
        write("gap.csv", IntStream.concat(IntStream.range(0, 100 * 20), IntStream.range(5000 * 20, 5700 * 20)));
    }

    private void write(String name, IntStream samples) throws IOException {
        Files.writeString(
                data.resolve(name),
                samples.mapToObj(t -> String.format(Locale.ROOT, "%.2f,%.3f,0,1%n", t / 20.0, 0.1 * Math.sin(t)))
                        .collect(Collectors.joining("", "time_s,acc_x (g),acc_y (g),acc_z (g)\n", "")));
    }

    private List<String> draw(Path recordings, String flags) throws IOException {
        Cli.succeed("suggest", recordings, "--task activity --out", table, flags);
        return Files.readAllLines(table).stream().skip(1).toList();
    }

    private static double seconds(String row, int column) {
        return Double.parseDouble(row.split(",", -1)[column]);
    }

    private static Map<String, Long> bySegment(List<String> rows) {
        return rows.stream()
                .collect(Collectors.groupingBy(
                        row -> row.substring(0, row.indexOf('.')) + (seconds(row, 1) < 5000 ? "" : " later"),
                        Collectors.counting()));
    }

    @Test
    void everyRecordedSecondIsEquallyLikely() throws IOException {
        List<String> all = draw(data, "--random 2000");
        assertThat(all).doesNotHaveDuplicates().allMatch(row -> seconds(row, 2) - seconds(row, 1) == 1);
        assertThat(bySegment(all)).isEqualTo(Map.of("brief", 4L, "whole", 200L, "gap", 100L, "gap later", 700L));
        // Each range is three standard deviations of the hypergeometric distribution around its mean.
        Map<String, Long> some = bySegment(draw(data, "--random 400"));
        assertThat(some.get("whole")).isBetween(61L, 98L);
        assertThat(some.get("gap")).isBetween(26L, 54L);
        assertThat(some.get("gap later")).isBetween(257L, 300L);
    }

    @Test
    void theSeedDecidesTheMoments() throws IOException {
        List<String> first = draw(data, "--random 30 --seed 1");
        assertThat(draw(data, "--random 30 --seed 2")).hasSize(30).isNotEqualTo(first);
        assertThat(draw(data, "--random 30 --seed 1")).isEqualTo(first);
    }

    @Test
    void aShortRecordingKeepsItsAnswersAndIsAskedOnlyAboutTheRest() throws IOException {
        Files.writeString(table, "recording,start,end,mood,activity\nbrief.csv,0,1,,walk\nbrief.csv,2.5,3,calm,\n");
        assertThat(draw(data.resolve("brief.csv"), "--random 30"))
                .map(row -> row.substring(row.indexOf(',') + 1))
                .containsExactlyInAnyOrder("0.000,1.000,,walk", "2.500,3.000,calm,", "1.000,2.000,,", "3.000,4.000,,");
    }

    @Test
    void aWrongCallWritesNothing() {
        Map.of(
                        "--random 3 --count 3", "both are given",
                        "--seed 1", "neither is given",
                        "--random 0", "Give 1 or more")
                .forEach((flags, message) -> assertThat(
                                Cli.refusal("suggest", data, "--task activity --out", table, flags))
                        .contains(message));
        assertThat(table).doesNotExist();
    }

    @Test
    void trainTakesTheFilledTableWithOtherLabelsOrAlone() throws IOException {
        Path sessions = WaveSessions.write(home.resolve("sessions"), 1);
        assertThat(Cli.succeed("suggest", sessions, "--task activity --random 30 --out", table)
                        .out())
                .contains("saga train " + sessions + " --task activity --audit " + table);
        Files.write(
                table,
                Files.readAllLines(table).stream()
                        .map(row -> row.endsWith(",") ? row + WaveSessions.classAt(seconds(row, 1)) : row)
                        .toList());
        Path labels = Files.writeString(
                home.resolve("labels.csv"),
                "start,end,activity\n1709456402,1709456418,slow\n1709456422,1709456438,fast\n");
        for (List<Object> more : List.of(List.<Object>of(), List.<Object>of("--labels", labels))) {
            Path run = home.resolve("run" + more.size());
            assertThat(Cli.succeed(
                                    "train",
                                    sessions,
                                    "--task activity --method features --audit",
                                    table,
                                    more,
                                    "--out",
                                    run)
                            .out())
                    .contains("Audit: 30 random moments");
            assertThat(Saga.defaults()
                            .quiet()
                            .load(run.resolve("model.safetensors"))
                            .classes())
                    .containsExactlyInAnyOrderElementsOf(WaveSessions.CLASSES);
        }
        JsonNode audit = audit(home.resolve("run2"), sessions, table);
        assertThat(audit.get("cross_fitted").asInt()).isEqualTo(30);
        for (String name : WaveSessions.CLASSES) {
            JsonNode share = audit.get("shares").get(name);
            assertThat(0.25)
                    .isBetween(share.get("low").asDouble(), share.get("high").asDouble());
            assertThat(share.get("estimate").asDouble()).isBetween(0.2, 0.3);
        }
        assertThat(Cli.succeed(
                                "evaluate",
                                home.resolve("run2/model.safetensors"),
                                sessions,
                                "--task activity --labels",
                                labels)
                        .out())
                .contains("of the labelled stretches, and not of the recordings", "--random");
    }

    private static JsonNode audit(Path run, Path recordings, Path moments) throws IOException {
        return new ObjectMapper()
                .readTree(Cli.succeed(
                                "evaluate",
                                run.resolve("model.safetensors"),
                                recordings,
                                "--task activity --json --audit",
                                moments)
                        .out())
                .get("audit");
    }

    /** Each class has one moment, so no fit that leaves a moment out can know its class. */
    @Test
    void aMomentThatWasLearnedByHeartEarnsNothing() throws IOException {
        Path sessions = WaveSessions.write(home.resolve("sessions"), 1);
        String rows = "start,end,activity\n"
                + Stream.of("slow", "fast", "shake")
                        .map(name -> "17094564%d,17094564%d," + name + "\n")
                        .collect(Collectors.joining());
        Files.writeString(table, rows.formatted(10, 11, 30, 31, 70, 71));
        Path fresh = Files.writeString(
                home.resolve("fresh.csv"),
                rows.formatted(13, 14, 33, 34, 73, 74).replace("slow", "Slow"));
        Cli.succeed(
                "train", sessions, "--task activity --method features --labels", table, "--out", home.resolve("run"));
        assertThat(audit(home.resolve("run"), sessions, table)
                        .at("/accuracy/estimate")
                        .asDouble())
                .isZero();
        JsonNode unseen = audit(home.resolve("run"), sessions, fresh);
        assertThat(unseen.at("/accuracy/estimate").asDouble()).isOne();
        assertThat(unseen.get("cross_fitted").asInt()).isZero();
    }
}
