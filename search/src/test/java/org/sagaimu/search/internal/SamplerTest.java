package org.sagaimu.search.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SamplerTest {
    private static final Space WEIGHTS =
            new Space(List.of(new Dimension.Simplex(List.of("a", "b", "c", "d"))), settings -> true, Map.of());
    private static final int SEEDS = 30;
    private static final int TRIALS = 20;

    private static double squaredDistance(double[] a, double... b) {
        return IntStream.range(0, a.length)
                .mapToDouble(i -> (a[i] - b[i]) * (a[i] - b[i]))
                .sum();
    }

    /** Each has its maximum, or very nearly, at the given point, and a range of about one. */
    static Stream<Arguments> functions() {
        ToDoubleFunction<double[]> bowl = w -> -squaredDistance(w, 0.55, 0.1, 0.3, 0.05);
        ToDoubleFunction<double[]> edge = w -> Math.exp(-3 * squaredDistance(w, 0, 0.7, 0, 0.3));
        ToDoubleFunction<double[]> peaks = w -> Math.exp(-6 * squaredDistance(w, 0.1, 0.1, 0.15, 0.65))
                + 0.6 * Math.exp(-6 * squaredDistance(w, 0.7, 0.2, 0.1, 0));
        return Stream.of(
                Arguments.of("a bowl", bowl, new double[] {0.55, 0.1, 0.3, 0.05}, 0.01),
                Arguments.of("a peak on an edge", edge, new double[] {0, 0.7, 0, 0.3}, 0.03),
                Arguments.of("two peaks", peaks, new double[] {0.1, 0.1, 0.15, 0.65}, 0.03));
    }

    private static Sampler sampler(Space space, long seed) {
        return new Sampler(space, seed, Sampler.Model.ISOTROPIC, space.width() + 1, 0);
    }

    private static Trial trial(int number, double[] position, double score) {
        return new Trial(
                number,
                Map.of(),
                score,
                null,
                null,
                0,
                Arrays.stream(position).boxed().toList(),
                List.of());
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("functions")
    void hasUnderHalfTheRegretOfRandomSearch(
            String name, ToDoubleFunction<double[]> truth, double[] optimum, double noise) {
        double[] ours = new double[SEEDS];
        double[] randoms = new double[SEEDS];
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(7919L * seed);
            Sampler sampler = sampler(WEIGHTS, seed);
            List<Trial> guided = new ArrayList<>();
            List<Trial> blind = new ArrayList<>();
            for (int number = 1; number <= TRIALS; number++) {
                double[] proposed = sampler.propose(guided, 1).get(0).position();
                guided.add(trial(number, proposed, truth.applyAsDouble(proposed) + noise * random.nextGaussian()));
                double[] drawn = WEIGHTS.sample(random.doubles(4).toArray());
                blind.add(trial(number, drawn, truth.applyAsDouble(drawn) + noise * random.nextGaussian()));
            }
            ours[seed] = truth.applyAsDouble(optimum)
                    - truth.applyAsDouble(sampler.ranked(guided).get(0).coordinates());
            randoms[seed] = truth.applyAsDouble(optimum)
                    - truth.applyAsDouble(Collections.max(blind, Comparator.comparing(Trial::score))
                            .coordinates());
        }
        System.out.printf(
                Locale.ROOT,
                "Median regret on %s: %.4f, and %.4f by random search%n",
                name,
                median(ours),
                median(randoms));
        assertThat(median(ours)).isLessThan(median(randoms) / 2);
    }

    private static double median(double[] values) {
        return StatUtils.percentile(values, 50);
    }

    @Test
    void aLuckyScoreAmongPoorNeighboursDoesNotWin() {
        Space line = new Space(List.of(new Dimension.Real("x", 0, 1, false)), settings -> true, Map.of());
        double[][] seen = {{0.1, 0.2}, {0.1, 0.85}, {0.1, 0.1}, {0.12, 0.25}, {0.9, 0.8}, {0.88, 0.75}, {0.92, 0.78}};
        List<Trial> trials = IntStream.range(0, seen.length)
                .mapToObj(i -> trial(i + 1, new double[] {seen[i][0]}, seen[i][1]))
                .toList();
        assertThat(sampler(line, 0).ranked(trials).get(0).coordinates()[0]).isGreaterThan(0.8);
    }

    @Property(seed = "1")
    void snappingFindsTheNearestPointOfTheSimplex(@ForAll long seed) {
        Random random = new Random(seed);
        double[] outside = random.doubles(4, -1, 2).toArray();
        double[] snapped = WEIGHTS.snap(outside);
        assertThat(Arrays.stream(snapped).sum()).isCloseTo(1, within(1e-12));
        assertThat(Arrays.stream(snapped).min().orElseThrow()).isNotNegative();
        assertThat(squaredDistance(outside, snapped))
                .isLessThanOrEqualTo(squaredDistance(
                        outside, WEIGHTS.sample(random.doubles(4).toArray())));
    }

    private static List<Dimension> twelveRanges() {
        return IntStream.range(0, 12)
                .<Dimension>mapToObj(i -> new Dimension.Real("x" + i, 0, 1, false))
                .toList();
    }

    @Test
    void theSparseFitFindsTheTwoSettingsThatMatterAmongTwelve() {
        Random random = new Random(1);
        double[][] positions =
                Stream.generate(() -> random.doubles(12).toArray()).limit(40).toArray(double[][]::new);
        double[] scores = StatUtils.normalize(Arrays.stream(positions)
                .mapToDouble(x -> Math.sin(5 * x[2]) + Math.cos(4 * x[7]) + 0.02 * random.nextGaussian())
                .toArray());
        double[] relevance = new SparseFit(
                        new Space(twelveRanges(), settings -> true, Map.of()),
                        SurrogateTest.observations(positions, scores))
                .surrogate()
                .relevance();
        assertThat(IntStream.range(0, 12).filter(i -> relevance[i] > 0.3)).containsExactly(2, 7);
    }

    @Test
    void nothingBeyondTheLimitIsProposed() {
        Sampler sampler = new Sampler(
                new Space(twelveRanges(), settings -> settings.get("x0").asDouble() < 0.3, Map.of()),
                0,
                Sampler.Model.SPARSE,
                13,
                0);
        List<Trial> trials = new ArrayList<>();
        while (trials.size() < 17) {
            double[] position = sampler.propose(trials, 1).get(0).position();
            trials.add(trial(trials.size() + 1, position, position[0]));
        }
        assertThat(trials).allMatch(trial -> trial.score() < 0.3);
        assertThat(trials.subList(13, 17)).anyMatch(trial -> trial.score() > 0.29);
    }

    @Test
    void noProposalRepeatsATrialThoughTheBestLiesInACorner() {
        Sampler sampler = new Sampler(WEIGHTS, 0, Sampler.Model.ISOTROPIC, 5, 0.15);
        List<Trial> trials = new ArrayList<>();
        while (trials.size() < 15) {
            double[] position = sampler.propose(trials, 1).get(0).position();
            if (trials.size() >= 5) {
                assertThat(trials).allMatch(trial -> squaredDistance(trial.coordinates(), position) >= 0.15 * 0.15);
            }
            trials.add(trial(trials.size() + 1, position, position[0]));
        }
        assertThat(trials).anyMatch(trial -> trial.score() > 0.85);
    }

    @Test
    void theEffectsOfALinearScoreAreItsSlopesWithinTheirIntervals() {
        Space plane = new Space(twelveRanges().subList(0, 2), settings -> true, Map.of());
        Random random = new Random(3);
        List<Trial> trials = IntStream.rangeClosed(1, 30)
                .mapToObj(number -> {
                    double[] x = random.doubles(2).toArray();
                    return trial(number, x, 0.2 * x[0] + 0.01 * random.nextGaussian());
                })
                .toList();
        List<Posterior.Effect> effects = sampler(plane, 0).effects(trials);
        assertThat(effects).extracting(Posterior.Effect::key).containsExactly("x0", "x1");
        assertThat(effects.get(0).gain()).isCloseTo(0.2, within(effects.get(0).margin()));
        assertThat(effects.get(1).gain()).isCloseTo(0, within(effects.get(1).margin()));
        assertThat(effects).allMatch(effect -> effect.margin() < 0.05);
    }

    @Test
    void aSettingThatNoTrialVariedHasNoEffect() {
        Space space = new Space(
                List.of(
                        twelveRanges().get(0),
                        twelveRanges().get(1),
                        new Dimension.Choice("head", List.of("a", "b", "c"))),
                settings -> true,
                Map.of());
        double on = Math.sqrt(0.5);
        List<Trial> trials = List.of(
                trial(1, new double[] {0.1, 0.5, on, 0, 0}, 0.4), trial(2, new double[] {0.9, 0.5, 0, 0, on}, 0.6));

        assertThat(sampler(space, 0).effects(trials))
                .extracting(effect -> effect.key() + " " + effect.to().asText())
                .containsExactly("x0 1.0", "head c");
    }

    @Property(seed = "2")
    void theSettingsAtAPositionLeadBackToIt(@ForAll long seed) {
        List<Dimension> dimensions = List.of(
                new Dimension.Simplex(List.of("a", "b", "c")),
                new Dimension.Real("rate", 1e-4, 0.1, true),
                new Dimension.Real("share", -1, 3, false),
                new Dimension.Whole("depth", 2, 9),
                new Dimension.Choice("head", List.of("x", "y", "z")));
        Space space = new Space(dimensions, settings -> true, Map.of());
        double[] position =
                space.sample(new Random(seed).doubles(space.width(), 1e-9, 1).toArray());
        assertThat(new Space(dimensions, settings -> true, space.values(position)).centre())
                .containsExactly(position, within(1e-9));
    }
}
