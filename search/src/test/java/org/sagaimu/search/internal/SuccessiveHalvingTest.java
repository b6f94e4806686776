package org.sagaimu.search.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SuccessiveHalvingTest {
    private static final Space LINE = new Space(
            List.of(new Dimension.Real("x", 0, 1, false)), settings -> true, Map.of("x", DoubleNode.valueOf(-2)));
    private static final Sampler RANDOM = new Sampler(LINE, 0, Sampler.Model.NONE, 0, 0);

    @TempDir
    Path home;

    private final List<Integer> evaluated = new ArrayList<>();

    private Score score(int trial, Map<String, JsonNode> settings) {
        evaluated.add(trial);
        return Score.of(settings.get("x").asDouble());
    }

    private List<Trial> promote(List<Trial> ranked) throws IOException {
        return new SuccessiveHalving(LINE, 1)
                .promote(ranked, new Journal(home.resolve("second"), LINE, 0), this::score, trial -> {});
    }

    @Test
    void theBestQuarterAndTheDefaultsGoOnAndNoneRunsTwice() throws IOException {
        Journal first = new Journal(home.resolve("first"), LINE, 0);
        new Study(RANDOM, 1).run(first, new Study.Limits(13, 1e9, 0), this::score, trial -> {});
        List<Trial> ranked = RANDOM.ranked(first.trials());
        evaluated.clear();
        List<Trial> promoted = promote(ranked);
        assertThat(promoted)
                .extracting(Trial::score)
                .containsExactly(
                        ranked.get(0).score(),
                        ranked.get(1).score(),
                        ranked.get(2).score(),
                        -2.0);
        assertThat(promote(ranked)).isEqualTo(promoted);
        assertThat(evaluated).hasSize(4);
        assertThat(SuccessiveHalving.cost(13)).isCloseTo(13 * 0.15 + 4 * 0.25 + 2 * 0.6, within(1e-12));
    }

    private static Trial trial(int number, double score, Double... replicates) {
        return new Trial(number, Map.of(), score, null, null, 0, List.of(0.5), List.of(replicates));
    }

    @Test
    void aSteadyGainWinsAndALargerUnsteadyOneDoesNot() {
        Trial defaults = trial(1, 0.5, 0.4, 0.5, 0.6);
        Trial steady = trial(2, 0.51, 0.41, 0.511, 0.609);
        Trial unsteady = trial(3, 0.55, 0.55, 0.55, 0.55);
        assertThat(Verdict.of(List.of(steady, defaults)).winner()).isEqualTo(steady);
        assertThat(Verdict.of(List.of(unsteady, defaults)).winner()).isEqualTo(defaults);
        assertThat(Verdict.of(List.of(unsteady)).winner()).isEqualTo(unsteady);
    }

    @Property(seed = "1")
    void theJackknifeErrorOfAMeanIsTheTextbookOne(@ForAll long seed) {
        double[] values = new Random(seed).doubles(9).toArray();
        List<Double> leftOut = Arrays.stream(values)
                .mapToObj(value -> (StatUtils.sum(values) - value) / 8)
                .toList();
        assertThat(new Score(StatUtils.mean(values), leftOut).standardError())
                .isCloseTo(Math.sqrt(StatUtils.variance(values) / 9), within(1e-12));
    }
}
