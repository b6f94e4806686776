package org.sagaimu.search.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.util.MathArrays;

/** A Gaussian process with a Matern 5/2 kernel, zero mean and unit variance (Rasmussen and Williams 2006, algorithm 2.1). */
final class Surrogate {
    private static final double[] LENGTH_SCALES = {0.2, 0.3, 0.45, 0.7, 1, 1.5, 2.2};
    static final double[] NOISE_VARIANCES = {1e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, 1};

    /** A score at a position. Its {@code variance} is the noise that was measured, to which the process adds its own. */
    record Observation(double[] position, double score, double variance) {}

    /** The posterior of a true score, or of the difference between two, without the noise of measuring it. */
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

    private final List<Observation> observations;
    private final double[] relevance;
    private final double noiseVariance;

    /** The lower Cholesky factor of the observations' covariance. */
    private final RealMatrix factor;

    private final RealVector whitenedScores;

    /** {@code relevance} is the inverse length scale of each coordinate. */
    Surrogate(List<Observation> observations, double[] relevance, double noiseVariance) {
        this.observations = observations;
        this.relevance = relevance;
        this.noiseVariance = noiseVariance;
        RealMatrix covariance = MatrixUtils.createRealMatrix(observations.size(), observations.size());
        for (int i = 0; i < observations.size(); i++) {
            covariance.setRowVector(i, covariances(observations.get(i).position));
            covariance.addToEntry(i, i, observations.get(i).variance + noiseVariance);
        }
        factor = new CholeskyDecomposition(covariance).getL();
        whitenedScores = whitened(new ArrayRealVector(
                observations.stream().mapToDouble(Observation::score).toArray()));
    }

    /** With one length scale for all coordinates. */
    static Surrogate isotropic(List<Observation> observations, double lengthScale, double noiseVariance) {
        double[] relevance = new double[observations.get(0).position.length];
        Arrays.fill(relevance, 1 / lengthScale);
        return new Surrogate(observations, relevance, noiseVariance);
    }

    /** By marginal likelihood, over a grid: with a handful of trials a gradient search runs off to degenerate fits. */
    static Surrogate fit(List<Observation> observations) {
        return Arrays.stream(LENGTH_SCALES)
                .boxed()
                .flatMap(scale ->
                        Arrays.stream(NOISE_VARIANCES).mapToObj(noise -> isotropic(observations, scale, noise)))
                .max(Comparator.comparingDouble(Surrogate::logMarginalLikelihood))
                .orElseThrow();
    }

    double[] relevance() {
        return relevance.clone();
    }

    double logMarginalLikelihood() {
        double halfLogDeterminant = IntStream.range(0, observations.size())
                .mapToDouble(i -> Math.log(factor.getEntry(i, i)))
                .sum();
        return -whitenedScores.dotProduct(whitenedScores) / 2
                - halfLogDeterminant
                - observations.size() * Math.log(2 * Math.PI) / 2;
    }

    Belief at(double[] position) {
        return posterior(covariances(position), 1);
    }

    /** What the score gains by a move from one position to another. */
    Belief change(double[] from, double[] to) {
        return posterior(covariances(to).subtract(covariances(from)), 2 - 2 * kernel(from, to));
    }

    /** The best posterior mean among the trials. The best measured score would be biased upwards by luck. */
    double incumbent() {
        return observations.stream()
                .mapToDouble(seen -> at(seen.position).mean)
                .max()
                .orElseThrow();
    }

    /** As if a running trial had scored what is expected of it, which steers the next proposal elsewhere. */
    Surrogate believing(double[] position) {
        List<Observation> more = new ArrayList<>(observations);
        more.add(new Observation(position, at(position).mean, 0));
        return new Surrogate(more, relevance, noiseVariance);
    }

    private Belief posterior(RealVector covariances, double priorVariance) {
        RealVector whitened = whitened(covariances);
        return new Belief(
                whitened.dotProduct(whitenedScores),
                Math.sqrt(Math.max(0, priorVariance - whitened.dotProduct(whitened))));
    }

    /** Solves {@code factor * x = vector} in place. */
    private RealVector whitened(RealVector vector) {
        MatrixUtils.solveLowerTriangularSystem(factor, vector);
        return vector;
    }

    private RealVector covariances(double[] position) {
        return new ArrayRealVector(observations.stream()
                .mapToDouble(seen -> kernel(seen.position, position))
                .toArray());
    }

    private double kernel(double[] a, double[] b) {
        double r = Math.sqrt(5) * MathArrays.safeNorm(MathArrays.ebeMultiply(MathArrays.ebeSubtract(a, b), relevance));
        return (1 + r + r * r / 3) * Math.exp(-r);
    }
}
