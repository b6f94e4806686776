package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sagaimu.core.internal.AtomicFiles;

/** Simulated people, each of whom walks at a pace and with a sway of their own. */
class PeopleTest {
    @TempDir
    static Path home;

    private static Path model;
    private static Path people;
    private static Path probes;

    private static Path walks(String name, int seed, int... users) {
        Random random = new Random(seed);
        StringBuilder table = new StringBuilder("time_s,acc_x (g),acc_y (g),acc_z (g),user\n");
        for (int user : users) {
            for (int row = 0; row < 1440; row++) {
                double timeS = 100.0 * user + row / 20.0;
                double phase = (6 + user) * timeS + seed;
                table.append(timeS + "," + (0.3 * Math.sin(phase) + 0.03 * random.nextGaussian()) + ","
                        + (0.05 * user * Math.sin(phase / 2) + 0.03 * random.nextGaussian()) + ","
                        + (1 + 0.2 * Math.cos(phase) + 0.03 * random.nextGaussian()) + ",<u" + user + ">\n");
            }
        }
        AtomicFiles.write(home.resolve(name), table.toString());
        return home.resolve(name);
    }

    @BeforeAll
    static void enrol() {
        Cli.succeed(
                "train",
                walks("training.csv", 0, 0, 2, 4, 6),
                "--task user --method features --split none --out",
                home.resolve("run"));
        model = home.resolve("run/model.safetensors");
        people = home.resolve("people.safetensors");
        probes = walks("probes.csv", 2, 1, 3, 5, 7);
        Cli.succeed("enrol", model, walks("enrolled.csv", 1, 1, 3, 5), "--out", people);
    }

    @Test
    void peopleWhomTrainingNeverSawAreToldApart() throws IOException {
        Path report = home.resolve("verify.html");
        JsonNode json = new ObjectMapper()
                .readTree(Cli.succeed("verify", people, probes, "--json --false-accepts 0.05 --report", report)
                        .out());
        assertThat(json.get("equal_error_rate").asDouble()).isLessThan(0.05);
        assertThat(json.at("/interval/high").asDouble())
                .isGreaterThan(json.get("equal_error_rate").asDouble());
        // Twelve windows a person. Three people claim to be two others each, and the fourth to be all three.
        assertThat(json.get("genuine_claims").asInt()).isEqualTo(36);
        assertThat(json.get("impostor_claims").asInt()).isEqualTo(108);
        assertThat(report)
                .content()
                .contains("alt=\"DET curve", "&lt;u7&gt;", "not enrolled")
                .doesNotContain("<u7>");
    }

    @Test
    void aClaimIsAcceptedForItsOwnUserAlone() {
        List<String> decisions = Cli.succeed("verify", people, probes, "--user <u3>")
                .out()
                .lines()
                .skip(1)
                .map(row -> row.split(",")[4])
                .toList();
        assertThat(decisions.subList(12, 24)).containsOnly("accept");
        assertThat(Collections.frequency(decisions, "accept")).isLessThan(15);
        assertThat(Cli.succeed("verify", people, home.resolve("enrolled.csv")).err())
                .contains("were enrolled");
    }

    @Test
    void addingAndRemovingLeaveTheFileThatEnrolmentAloneGives() throws IOException {
        Path file = home.resolve("changed.safetensors");
        Enrolment changed = Saga.defaults().quiet().people(file);
        changed.add(model, walks("seven.csv", 3, 7));
        assertThat(Cli.refusal("verify", file, home.resolve("seven.csv"))).contains("--threshold");
        assertThat(Cli.refusal("enrol", model, probes, "--out", file)).contains("--add");
        assertThat(Cli.refusal("enrol", model, probes, "--add --out", file)).contains("<u7> is enrolled already");
        assertThat(changed.add(model, home.resolve("enrolled.csv"))).hasSize(4);
        assertThat(changed.acceptedShare(walks("again.csv", 4, 7), "<u7>", 0.01))
                .isGreaterThan(0.9);
        assertThat(Cli.refusal("enrol", "--remove nobody --out", file)).contains("'nobody' is not enrolled");
        assertThat(Cli.refusal("verify", file, probes, "--user=")).contains("not enrolled");
        Cli.succeed("enrol", "--remove <u7> --out", file);
        assertThat(file).hasSameBinaryContentAs(people);
        assertThat(Files.getPosixFilePermissions(file)).map(Enum::name).containsOnly("OWNER_READ", "OWNER_WRITE");
    }

    @Test
    void otherFilesAreRefused() {
        assertThat(Cli.refusal("verify", model, probes)).contains("not a Saga file of people", "saga enrol");
        assertThat(Cli.refusal(
                        "enrol",
                        "src/test/resources/format-3/conv-attention.safetensors",
                        probes,
                        "--add --out",
                        people))
                .contains("another encoder");
        assertThat(Cli.refusal("enrol", model, probes, "--overwrite --out", model))
                .contains(model.toString());
    }
}
