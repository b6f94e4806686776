package org.sagaimu.search.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.util.MathArrays;
import smile.math.kernel.MaternKernel;
import smile.regression.GaussianProcessRegression;

/** A Gaussian process with a Matern 5/2 kernel, zero mean and unit variance. */
final class Surrogate {
    private static final double[] LENGTH_SCALES = {0.2, 0.3, 0.45, 0.7, 1, 1.5, 2.2};
    static final double[] NOISE_VARIANCES = {1e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, 1};

    /** What the process believes of the true score at a position, without the noise of measuring it. */
    record Belief(double mean, double deviation) {
        /** Equation 9 of the Saga paper. */
        double expectedImprovement(double best) {
            if (!(deviation > 0)) {
                return Math.max(0, mean - best);
            }
            double z = (mean - best) / deviation;
            double below = Erf.erfc(-z / Math.sqrt(2)) / 2;
            return (mean - best) * below + deviation * Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
        }
    }

    private final double[][] positions;
    private final double[] scores;
    private final double[] relevance;
    private final double lengthScale;
    private final GaussianProcessRegression<double[]> process;

    Surrogate(double[][] positions, double[] scores, double lengthScale, double noiseVariance) {
        this(
                positions,
                scores,
                DoubleStream.generate(() -> 1).limit(positions[0].length).toArray(),
                lengthScale,
                noiseVariance);
    }

    /** Each coordinate's length scale is {@code lengthScale} over its {@code relevance}. */
    Surrogate(double[][] positions, double[] scores, double[] relevance, double lengthScale, double noiseVariance) {
        this.relevance = relevance;
        this.positions = positions;
        this.scores = scores;
        this.lengthScale = lengthScale;
        process = GaussianProcessRegression.fit(
                Arrays.stream(positions).map(this::scaled).toArray(double[][]::new),
                scores,
                new Matern(lengthScale),
                noiseVariance,
                false,
                0,
                0);
    }

    /** By marginal likelihood, over a grid: with a handful of trials a gradient search runs off to degenerate fits. */
    static Surrogate fit(double[][] positions, double[] scores) {
        return Arrays.stream(LENGTH_SCALES)
                .boxed()
                .flatMap(scale -> Arrays.stream(NOISE_VARIANCES)
                        .mapToObj(noise -> new Surrogate(positions, scores, scale, noise)))
                .max(Comparator.comparingDouble(Surrogate::logMarginalLikelihood))
                .orElseThrow();
    }

    private double[] scaled(double[] position) {
        return MathArrays.ebeMultiply(position, relevance);
    }

    double[] relevance() {
        return relevance.clone();
    }

    double logMarginalLikelihood() {
        return process.L;
    }

    Belief at(double[] position) {
        double[] estimate = new double[2];
        process.predict(scaled(position), estimate);
        return new Belief(estimate[0], estimate[1]);
    }

    /** The best believed score among the trials. The best measured one would be biased upwards by luck. */
    double incumbent() {
        return Arrays.stream(positions)
                .map(this::scaled)
                .mapToDouble(process::predict)
                .max()
                .orElseThrow();
    }

    /** As if a running trial had scored what is expected of it, which steers the next proposal elsewhere. */
    Surrogate believing(double[] position) {
        double[][] more =
                Stream.concat(Arrays.stream(positions), Stream.of(position)).toArray(double[][]::new);
        double[] moreScores = DoubleStream.concat(
                        Arrays.stream(scores), DoubleStream.of(process.predict(scaled(position))))
                .toArray();
        return new Surrogate(more, moreScores, relevance, lengthScale, process.noise);
    }

    /** Smile 2.6.0's own lacks the square term of the 5/2 form. */
    private static final class Matern extends MaternKernel {
        private static final long serialVersionUID = 1L;

        Matern(double lengthScale) {
            super(lengthScale, 2.5);
        }

        @Override
        public double k(double distance) {
            double r = Math.sqrt(5) * distance / scale();
            return (1 + r + r * r / 3) * Math.exp(-r);
        }
    }
}
