package org.sagaimu.search.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.random.SobolSequenceGenerator;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.jspecify.annotations.Nullable;

/**
 * Proposes trials and picks the winner. Its answers depend only on the seed and the trials it is shown.
 *
 * @param sparse whether few of the dimensions are expected to matter
 */
public record Sampler(Space space, long seed, boolean sparse) {
    private static final int CANDIDATES = 256;
    private static final int CLIMBS = 3;
    private static final int CLIMB_STEPS = 80;
    /** A prime, so that the points that stand in for one over the limit are as well spread as the first ones. */
    private static final int DETOUR = 1009;

    record Proposal(double[] position, @Nullable Double expectedImprovement) {}

    /** A process fitted to standardised scores, and the deviation that they were divided by. */
    private record Fit(Surrogate surrogate, double scale) {}

    /** Proposes the {@code count} trials that follow {@code finished}, to run side by side. */
    List<Proposal> propose(List<Trial> finished, int count) {
        List<Proposal> proposals = new ArrayList<>();
        Fit fit = finished.stream().filter(trial -> trial.score() != null).count() < 2 ? null : fit(finished);
        for (int index = finished.size(); index < finished.size() + count; index++) {
            if (fit == null || index <= space.width()) {
                proposals.add(new Proposal(start(index), null));
                continue;
            }
            Surrogate surrogate = fit.surrogate;
            for (Proposal running : proposals) {
                surrogate = surrogate.believing(running.position);
            }
            proposals.add(mostPromising(surrogate, fit.scale, index));
        }
        return proposals;
    }

    /** The trial with the best posterior mean, which pools its noisy score with those of its neighbours. */
    public Optional<Trial> winner(List<Trial> finished) {
        List<Trial> scored =
                finished.stream().filter(trial -> trial.score() != null).toList();
        if (scored.size() < 2) {
            return scored.stream().findFirst();
        }
        Surrogate surrogate = fit(scored).surrogate;
        return scored.stream()
                .max(Comparator.comparingDouble(
                        trial -> surrogate.at(trial.coordinates()).mean()));
    }

    /** If no point is within the limit, the trial is left to fail and say why. */
    private double[] start(int index) {
        return IntStream.range(0, CANDIDATES)
                .mapToObj(attempt -> spread(index + attempt * DETOUR))
                .filter(space::allows)
                .findFirst()
                .orElseGet(() -> spread(index));
    }

    /** The centre, then a Sobol sequence that the seed shifts. */
    private double[] spread(int index) {
        if (index == 0) {
            return space.centre();
        }
        double[] point = new SobolSequenceGenerator(space.width()).skipTo(index);
        Random shift = random(0);
        return space.sample(
                Arrays.stream(point).map(u -> 1 - (u + shift.nextDouble()) % 1).toArray());
    }

    /** A failed trial counts as the worst so far, so that the search leaves its neighbourhood. */
    private Fit fit(List<Trial> trials) {
        double worst = trials.stream()
                .map(Trial::score)
                .filter(Objects::nonNull)
                .min(Double::compare)
                .orElseThrow();
        DescriptiveStatistics scores = new DescriptiveStatistics(trials.stream()
                .mapToDouble(trial -> Objects.requireNonNullElse(trial.score(), worst))
                .toArray());
        double scale = Math.max(scores.getStandardDeviation(), 1e-9);
        double[] standard = Arrays.stream(scores.getValues())
                .map(score -> (score - scores.getMean()) / scale)
                .toArray();
        double[][] positions = trials.stream().map(Trial::coordinates).toArray(double[][]::new);
        return new Fit(
                sparse ? new SparseFit(space, positions, standard).surrogate() : Surrogate.fit(positions, standard),
                scale);
    }

    /** Climbs from the best of many random positions. Every step is snapped back into the space. */
    private Proposal mostPromising(Surrogate surrogate, double scale, int index) {
        record Candidate(double[] position, double promise) {}
        Random random = random(index);
        double incumbent = surrogate.incumbent();
        Function<double[], Candidate> judge = position -> new Candidate(
                position, space.allows(position) ? surrogate.at(position).expectedImprovement(incumbent) : -1);
        List<Candidate> starts = Stream.generate(() -> space.sample(
                        random.doubles(space.width()).map(u -> 1 - u).toArray()))
                .limit(CANDIDATES)
                .map(judge)
                .sorted(Comparator.comparingDouble(Candidate::promise).reversed())
                .limit(CLIMBS)
                .toList();
        Candidate best = starts.get(0);
        for (Candidate start : starts) {
            Candidate here = start;
            for (int step = 0; step < CLIMB_STEPS; step++) {
                double reach = 0.2 * Math.pow(0.05, (double) step / CLIMB_STEPS);
                Candidate there = judge.apply(space.snap(Arrays.stream(here.position)
                        .map(x -> x + reach * random.nextGaussian())
                        .toArray()));
                here = there.promise > here.promise ? there : here;
            }
            best = here.promise > best.promise ? here : best;
        }
        return space.allows(best.position)
                ? new Proposal(best.position, best.promise * scale)
                : new Proposal(start(index), null);
    }

    private Random random(int index) {
        return new Random(new SplittableRandom(seed * 1_000_003 + index).nextLong());
    }
}
