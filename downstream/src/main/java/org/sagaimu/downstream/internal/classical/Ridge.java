package org.sagaimu.downstream.internal.classical;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sagaimu.downstream.internal.Softmax;
import org.sagaimu.pretrain.internal.feature.Matrices;
import smile.math.blas.UPLO;
import smile.math.matrix.Matrix;

/**
 * A ridge classifier on standardised features, folded into one linear layer. The penalty and the scale of the logits are
 * chosen by leave-one-out on the training labels, which has a closed form.
 *
 * @param weight {@code [class][feature]}
 */
record Ridge(float[] weight, float[] bias) {
    private static final double[] PENALTIES_PER_FEATURE = {1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1, 1};
    private static final double[] LOGIT_SCALES = {1, 1.5, 2, 3, 4, 6, 8, 12, 16, 24, 32};

    /** The dual coefficients, and each window's scores had it been left out: both {@code [window][class]}. */
    private record Solution(Matrix dual, Matrix leftOut) {}

    /** Standardises {@code x[window][feature]} in place, since that is most of the memory. */
    static Ridge fit(Matrix x, int[] labels, int classes) {
        Matrix y = Matrices.zeros(labels.length, classes);
        for (int window = 0; window < labels.length; window++) {
            y.set(window, labels[window], 1);
        }
        double[] mean = x.colMeans();
        double[] deviation =
                Arrays.stream(x.colSds()).map(value -> value > 1e-6 ? value : 1).toArray();
        for (int feature = 0; feature < x.ncols(); feature++) {
            for (int window = 0; window < x.nrows(); window++) {
                x.set(window, feature, (x.get(window, feature) - mean[feature]) / deviation[feature]);
            }
        }
        double[] prior = y.colMeans();
        Matrix centred =
                y.scale(prior, DoubleStream.generate(() -> 1).limit(classes).toArray());
        // A constant feature, so large that its penalty is nothing, lets a left-out fit find its own intercept.
        Matrix.EVD gram = x.aat().add((double) x.ncols() * 100).uplo(UPLO.LOWER).eigen(false, true, true);
        // Smile leaves the eigenvectors marked as symmetric, and would multiply by half of them.
        gram.Vr.uplo(null);
        Solution best = Arrays.stream(PENALTIES_PER_FEATURE)
                .mapToObj(penalty -> solve(gram, centred, penalty * x.ncols()))
                .min(Comparator.comparingLong(solution -> mistakes(solution.leftOut, prior, labels)))
                .orElseThrow();
        double scale = Arrays.stream(LOGIT_SCALES)
                .boxed()
                .min(Comparator.comparingDouble(candidate -> logLoss(best.leftOut, prior, labels, candidate)))
                .orElseThrow();
        return fold(x.tm(best.dual), mean, deviation, prior, scale);
    }

    /** With {@code G = (XX' + penalty I)^-1}, the dual is {@code Gy} and a left-out residual is {@code (Gy)_i / G_ii}. */
    private static Solution solve(Matrix.EVD gram, Matrix y, double penalty) {
        Matrix rotated = gram.Vr.tm(y);
        double[] diagonal = new double[y.nrows()];
        for (int k = 0; k < y.nrows(); k++) {
            double inverse = 1 / (Math.max(0, gram.wr[k]) + penalty);
            for (int c = 0; c < y.ncols(); c++) {
                rotated.mul(k, c, inverse);
            }
            for (int window = 0; window < y.nrows(); window++) {
                diagonal[window] += gram.Vr.get(window, k) * gram.Vr.get(window, k) * inverse;
            }
        }
        Matrix dual = gram.Vr.mm(rotated);
        Matrix leftOut = new Matrix(y.nrows(), y.ncols());

        for (int window = 0; window < y.nrows(); window++) {
            for (int c = 0; c < y.ncols(); c++) {
                double residual = dual.get(window, c) / diagonal[window];
                leftOut.set(window, c, y.get(window, c) - residual);
            }
        }
        return new Solution(dual, leftOut);
    }

    /** Counted rather than squared: with many classes and few labels, the squared error favours too large a penalty. */
    private static long mistakes(Matrix scores, double[] prior, int[] labels) {
        return IntStream.range(0, labels.length)
                .filter(window -> IntStream.range(0, prior.length)
                        .anyMatch(c -> scores.get(window, c) + prior[c]
                                > scores.get(window, labels[window]) + prior[labels[window]]))
                .count();
    }

    private static double logLoss(Matrix scores, double[] prior, int[] labels, double scale) {
        double loss = 0;
        float[] logits = new float[prior.length];
        for (int window = 0; window < labels.length; window++) {
            for (int c = 0; c < logits.length; c++) {
                logits[c] = (float) (scale * (scores.get(window, c) + prior[c]));
            }
            loss -= Math.log(Softmax.meanOverSteps(logits, logits.length)[labels[window]]);
        }
        return loss;
    }

    private static Ridge fold(Matrix coefficients, double[] mean, double[] deviation, double[] prior, double scale) {
        float[] weight = new float[prior.length * mean.length];
        float[] bias = new float[prior.length];
        for (int c = 0; c < prior.length; c++) {
            double intercept = prior[c];
            for (int feature = 0; feature < mean.length; feature++) {
                double coefficient = coefficients.get(feature, c) / deviation[feature];
                weight[c * mean.length + feature] = (float) (scale * coefficient);
                intercept -= coefficient * mean[feature];
            }
            bias[c] = (float) (scale * intercept);
        }
        return new Ridge(weight, bias);
    }

    float[] probabilities(float[] features) {
        float[] logits = new float[bias.length];
        for (int c = 0; c < logits.length; c++) {
            double sum = bias[c];
            for (int feature = 0; feature < features.length; feature++) {
                sum += weight[c * features.length + feature] * features[feature];
            }
            logits[c] = (float) sum;
        }
        return Softmax.meanOverSteps(logits, logits.length);
    }
}
