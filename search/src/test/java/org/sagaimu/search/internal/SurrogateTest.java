package org.sagaimu.search.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

class SurrogateTest {
    static List<Surrogate.Observation> observations(double[][] positions, double[] scores) {
        return IntStream.range(0, scores.length)
                .mapToObj(i -> new Surrogate.Observation(positions[i], scores[i], 0))
                .toList();
    }

    @Test
    @EnabledIfEnvironmentVariable(
            named = "SAGA_TEST_DATA",
            matches = ".+",
            disabledReason = "needs the reference files")
    void matchesScikitLearn() throws IOException {
        ObjectMapper json = new ObjectMapper();
        JsonNode golden = json.readTree(Path.of(System.getenv("SAGA_TEST_DATA"), "reference", "gp-golden.json")
                .toFile());
        double[] scores = json.treeToValue(golden.get("y"), double[].class);
        Surrogate surrogate = Surrogate.isotropic(
                observations(json.treeToValue(golden.get("x"), double[][].class), scores),
                golden.get("length_scale").asDouble(),
                golden.get("noise_variance").asDouble());
        assertThat(surrogate.logMarginalLikelihood())
                .isCloseTo(golden.get("log_marginal_likelihood").asDouble(), within(1e-9));
        double[][] queries = json.treeToValue(golden.get("query"), double[][].class);
        for (int i = 0; i < queries.length; i++) {
            Surrogate.Belief belief = surrogate.at(queries[i]);
            assertThat(belief.mean()).isCloseTo(golden.get("mean").get(i).asDouble(), within(1e-9));
            assertThat(belief.deviation()).isCloseTo(golden.get("std").get(i).asDouble(), within(1e-9));
            assertThat(belief.expectedImprovement(Arrays.stream(scores).max().orElseThrow()))
                    .isCloseTo(golden.get("expected_improvement").get(i).asDouble(), within(1e-9));
        }
    }

    @Test
    void oneObservationGivesTheClosedForm() {
        double r = Math.sqrt(5) * 0.3 / 0.5;
        double k = (1 + r + r * r / 3) * Math.exp(-r);
        // The measured noise and the process's own add up to 0.25.
        Surrogate surrogate =
                Surrogate.isotropic(List.of(new Surrogate.Observation(new double[] {0}, 2, 0.2)), 0.5, 0.05);
        Surrogate.Belief change = surrogate.change(new double[] {0}, new double[] {0.3});
        assertThat(change.mean()).isCloseTo(2 * (k - 1) / 1.25, within(1e-12));
        assertThat(change.deviation()).isCloseTo(Math.sqrt(2 - 2 * k - (k - 1) * (k - 1) / 1.25), within(1e-12));
        Surrogate.Belief belief = surrogate.at(new double[] {0.3});
        assertThat(belief.mean()).isCloseTo(2 * k / 1.25, within(1e-12));
        assertThat(belief.deviation()).isCloseTo(Math.sqrt(1 - k * k / 1.25), within(1e-12));
        assertThat(belief.expectedImprovement(belief.mean()))
                .isCloseTo(belief.deviation() / Math.sqrt(2 * Math.PI), within(1e-12));
    }
}
