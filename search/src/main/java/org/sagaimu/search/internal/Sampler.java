package org.sagaimu.search.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.random.SobolSequenceGenerator;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * Proposes trials and ranks them. Both depend only on the seed and the trials that it is shown.
 *
 * @param startupTrials how many trials fill the space before the Gaussian process proposes any
 * @param leastDistance how far a proposal must be from every finished trial, whose score would only repeat
 */
public record Sampler(Space space, long seed, Model model, int startupTrials, double leastDistance) {
    private static final int CANDIDATES = 256;
    private static final int CLIMBS = 3;
    private static final int CLIMB_STEPS = 80;
    /** A prime, so that the points that stand in for one over the limit are as well spread as the first ones. */
    private static final int DETOUR = 1009;

    record Proposal(double[] position, @Nullable Double expectedImprovement) {}

    /** What the sampler assumes of the scores. */
    public enum Model {
        /** Nothing. This is random search: every trial fills the space, and its own score ranks it. */
        NONE,
        /** All coordinates matter alike. */
        ISOTROPIC,
        /** Few of the dimensions matter. */
        SPARSE
    }

    /** Proposes the {@code count} trials that follow {@code finished}, to run side by side. */
    List<Proposal> propose(List<Trial> finished, int count) {
        List<Proposal> proposals = new ArrayList<>();
        Optional<Posterior> posterior = posterior(finished);
        Predicate<double[]> open = position -> space.allows(position)
                && finished.stream()
                        .allMatch(trial -> MathArrays.distance(trial.coordinates(), position) >= leastDistance);
        for (int index = finished.size(); index < finished.size() + count; index++) {
            if (posterior.isEmpty() || index < startupTrials) {
                proposals.add(new Proposal(start(index), null));
                continue;
            }
            Surrogate surrogate = posterior.get().surrogate();
            for (Proposal running : proposals) {
                surrogate = surrogate.believing(running.position);
            }
            proposals.add(mostPromising(surrogate, posterior.get().scale(), open, index));
        }
        return proposals;
    }

    /** The trials that have a score, the best first. The posterior mean pools a noisy score with those near it. */
    public List<Trial> ranked(List<Trial> finished) {
        List<Trial> scored = scored(finished);
        Optional<Posterior> posterior = posterior(scored);
        ToDoubleFunction<Trial> merit = trial -> posterior
                .map(fitted -> fitted.surrogate().at(trial.coordinates()).mean())
                .orElse(Objects.requireNonNull(trial.score()));
        return scored.stream()
                .sorted(Comparator.comparingDouble(merit).reversed())
                .toList();
    }

    /** What each setting that the trials varied does to the score. Empty without a model, or with fewer than two scores. */
    public List<Posterior.Effect> effects(List<Trial> finished) {
        List<Trial> scored = scored(finished);
        return posterior(scored).map(Posterior::effects).orElse(List.of()).stream()
                .filter(effect -> wasTried(effect, scored))
                .toList();
    }

    /** A choice must have had both of its options, and a number any two values. */
    private boolean wasTried(Posterior.Effect effect, List<Trial> trials) {
        Set<String> tried = trials.stream()
                .map(trial -> Objects.requireNonNull(
                                space.values(trial.coordinates()).get(effect.key()))
                        .asText())
                .collect(Collectors.toSet());
        return effect.to().isTextual()
                ? tried.containsAll(List.of(effect.from().asText(), effect.to().asText()))
                : tried.size() > 1;
    }

    private Optional<Posterior> posterior(List<Trial> trials) {
        return model == Model.NONE || scored(trials).size() < 2
                ? Optional.empty()
                : Optional.of(new Posterior(space, trials, model == Model.SPARSE));
    }

    private static List<Trial> scored(List<Trial> trials) {
        return trials.stream().filter(trial -> trial.score() != null).toList();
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

    /** Climbs from the best of many random positions. Every step is snapped back into the space. */
    private Proposal mostPromising(Surrogate surrogate, double scale, Predicate<double[]> open, int index) {
        record Candidate(double[] position, double promise) {}
        Random random = random(index);
        double incumbent = surrogate.incumbent();
        Function<double[], Candidate> judge = position -> new Candidate(
                position, open.test(position) ? surrogate.at(position).expectedImprovement(incumbent) : -1);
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
        return open.test(best.position)
                ? new Proposal(best.position, best.promise * scale)
                : new Proposal(start(index), null);
    }

    private Random random(int index) {
        return new Random(new SplittableRandom(seed * 1_000_003 + index).nextLong());
    }
}
