package org.sagaimu.search.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A length scale for each dimension under SAASBO's prior (Eriksson and Jankowiak 2021): each inverse squared length
 * scale is half-Cauchy, so most are near zero and a few may be large. This is the posterior's mode, found by ascent on
 * a grid with the shrinkage fixed, where the paper averages over samples of all of them.
 */
record SparseFit(Space space, List<Surrogate.Observation> observations) {
    private static final double SHRINKAGE = 0.1;
    private static final double[] INVERSE_SQUARED_SCALES = {0.003, 0.03, 0.1, 0.3, 1, 3, 10, 30};
    private static final int PASSES = 3;

    Surrogate surrogate() {
        // The last entry is the noise. The ascent starts where every dimension counts, so that none is overlooked.
        int count = space.dimensions().size();
        double[] best = new double[count + 1];
        Arrays.fill(best, 0.3);
        best[count] = 0.1;
        for (int pass = 0; pass < PASSES; pass++) {
            for (int entry = 0; entry <= count; entry++) {
                best = bestAlong(best, entry, entry < count ? INVERSE_SQUARED_SCALES : Surrogate.NOISE_VARIANCES);
            }
        }
        return at(best);
    }

    private double[] bestAlong(double[] from, int entry, double[] values) {
        double[] best = from;
        double highest = Double.NEGATIVE_INFINITY;
        for (double value : values) {
            double[] candidate = from.clone();
            candidate[entry] = value;
            double logPrior = Arrays.stream(candidate, 0, candidate.length - 1)
                    .map(rho -> -Math.log1p(rho * rho / (SHRINKAGE * SHRINKAGE)))
                    .sum();
            double logPosterior = at(candidate).logMarginalLikelihood() + logPrior;
            if (logPosterior > highest) {
                highest = logPosterior;
                best = candidate;
            }
        }
        return best;
    }

    private Surrogate at(double[] parameters) {
        double[] relevance = IntStream.range(0, space.dimensions().size())
                .boxed()
                .flatMapToDouble(i -> DoubleStream.generate(() -> Math.sqrt(parameters[i]))
                        .limit(space.dimensions().get(i).width()))
                .toArray();
        return new Surrogate(observations, relevance, parameters[parameters.length - 1]);
    }
}
