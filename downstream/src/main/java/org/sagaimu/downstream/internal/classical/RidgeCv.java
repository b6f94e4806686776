package org.sagaimu.downstream.internal.classical;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.linalg.Cholesky;
import org.sagaimu.core.internal.linalg.Matrices;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.data.internal.Split;
import org.sagaimu.downstream.internal.Softmax;
import org.sagaimu.downstream.internal.ridge.RidgeHead;

/**
 * Fits a ridge classifier to thousands of features. The penalty and the scale of the logits are chosen by leave-one-out,
 * which has a closed form, on a sample of the labels. If there are more labels than that, conjugate gradients fit them
 * all, so the time is linear in their number.
 */
final class RidgeCv {
    private static final double[] PENALTIES_PER_FEATURE = {1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1, 1};
    private static final double[] LOGIT_SCALES = {1, 1.5, 2, 3, 4, 6, 8, 12, 16, 24, 32};
    private static final int MAX_SAMPLED = 1000;
    private static final int ITERATIONS = 30;

    /** With a smaller ridge, the preconditioner would cancel more digits than a float has. */
    private static final double MIN_DISTANCE_PER_FEATURE = 0.01;

    /**
     * The fit of the sample under one penalty.
     *
     * @param dual {@code [class][window]}
     * @param scores of each window had it been left out, {@code [window][class]}
     * @param distance the typical squared distance of a window's features from the span of the others'
     */
    private record LeaveOneOut(double penalty, double[][] dual, float[][] scores, double distance) {}

    private RidgeCv() {}

    /** Standardises {@code x[window][feature]} in place, since that is most of the memory. The scores are logits. */
    static RidgeHead fit(float[][] x, int[] labels, int classes) {
        float[] mean = Vectors.mean(x);
        float[] factors = standardise(x, mean);
        float[][] targets = Arrays.stream(labels)
                .mapToObj(label -> Vectors.oneHot(label, classes))
                .toArray(float[][]::new);
        float[] prior = Vectors.mean(targets);
        Arrays.stream(targets).forEach(target -> Vectors.addScaled(-1, prior, target));

        int[] rows = Split.evenSample(IntStream.range(0, x.length).toArray(), MAX_SAMPLED);
        int[] truth = Arrays.stream(rows).map(row -> labels[row]).toArray();
        float[][] sample = Matrices.select(x, rows);
        float[][] y = Matrices.transposed(Matrices.select(targets, rows));
        double[][] gram = Matrices.gram(sample);
        // A constant feature, so large that its penalty is nothing, lets a left-out fit find its own intercept.
        double[][] withIntercept = Arrays.stream(gram)
                .map(row ->
                        Arrays.stream(row).map(dot -> dot + 100.0 * mean.length).toArray())
                .toArray(double[][]::new);
        List<LeaveOneOut> fits = Arrays.stream(PENALTIES_PER_FEATURE)
                .mapToObj(penalty -> leaveOneOut(withIntercept, y, prior, penalty * mean.length))
                .toList();
        LeaveOneOut best = choose(fits, truth, rows.length < x.length);
        float scale = Arrays.stream(LOGIT_SCALES)
                .boxed()
                .min(Comparator.comparingDouble(candidate -> logLoss(best.scores, truth, candidate.floatValue())))
                .orElseThrow()
                .floatValue();

        float[][] weight = rows.length == x.length
                ? Matrices.combine(best.dual, x)
                : conjugateGradients(
                        x,
                        Matrices.transposed(targets),
                        best.penalty,
                        sample,
                        new Cholesky(gram, Math.max(best.distance, MIN_DISTANCE_PER_FEATURE * mean.length)));
        for (float[] row : weight) {
            for (int feature = 0; feature < row.length; feature++) {
                row[feature] *= scale * factors[feature];
            }
        }
        return new RidgeHead(weight, Vectors.scaled(scale, prior)).shifted(mean);
    }

    /** Returns one over each feature's deviation. */
    private static float[] standardise(float[][] x, float[] mean) {
        float[] factors = new float[mean.length];
        for (float[] row : x) {
            for (int i = 0; i < row.length; i++) {
                row[i] -= mean[i];
                factors[i] += row[i] * row[i];
            }
        }
        for (int i = 0; i < factors.length; i++) {
            double deviation = Math.sqrt(factors[i] / (x.length - 1.0));
            factors[i] = deviation > 1e-6 ? (float) (1 / deviation) : 1;
        }
        for (float[] row : x) {
            for (int i = 0; i < row.length; i++) {
                row[i] *= factors[i];
            }
        }
        return factors;
    }

    /** With {@code G = (XX' + penalty I)^-1}, the dual is {@code Gy} and a left-out residual is {@code (Gy)_i / G_ii}. */
    private static LeaveOneOut leaveOneOut(double[][] gram, float[][] y, float[] prior, double penalty) {
        Cholesky factors = new Cholesky(gram, penalty);
        double[] diagonal = new double[gram.length];
        for (double[] row : factors.inverseFactor()) {
            Arrays.setAll(diagonal, i -> diagonal[i] + row[i] * row[i]);
        }
        double[][] dual = factors.solveEach(y);
        float[][] scores = new float[gram.length][y.length];
        for (int window = 0; window < scores.length; window++) {
            for (int c = 0; c < y.length; c++) {
                scores[window][c] = (float) (prior[c] + y[c][window] - dual[c][window] / diagonal[window]);
            }
        }
        return new LeaveOneOut(
                penalty, dual, scores, gram.length / Arrays.stream(diagonal).sum());
    }

    /** The fit with the fewest mistakes. A sample's count is noisy, so there the largest penalty within half a standard error wins. */
    private static LeaveOneOut choose(List<LeaveOneOut> fits, int[] labels, boolean sampled) {
        long fewest = fits.stream()
                .mapToLong(fit -> mistakes(fit.scores, labels))
                .min()
                .orElseThrow();
        List<LeaveOneOut> good = fits.stream()
                .filter(fit -> mistakes(fit.scores, labels) <= fewest + (sampled ? Math.sqrt((double) fewest) / 2 : 0))
                .toList();
        return good.get(sampled ? good.size() - 1 : 0);
    }

    /** Counted rather than squared: with many classes and few labels, the squared error favours too large a penalty. */
    private static long mistakes(float[][] scores, int[] labels) {
        return IntStream.range(0, labels.length)
                .filter(window -> scores[window][Vectors.argmax(scores[window])] > scores[window][labels[window]])
                .count();
    }

    private static double logLoss(float[][] scores, int[] labels, float scale) {
        return IntStream.range(0, labels.length)
                .mapToDouble(window -> -Math.log(Softmax.of(Vectors.scaled(scale, scores[window]))[labels[window]]))
                .sum();
    }

    /**
     * Solves {@code (X'X + penalty I) w = X'y} for each class's row of {@code y}. The preconditioner is the same system
     * on the sample alone, inverted through the factors of its Gram matrix by the Woodbury identity.
     */
    private static float[][] conjugateGradients(
            float[][] x, float[][] y, double penalty, float[][] sample, Cholesky sampleGram) {
        float[][] residual = Matrices.floats(Matrices.times(y, x));
        float[][] weight = new float[y.length][x[0].length];
        float[][] direction = new float[y.length][x[0].length];
        float[] size = new float[y.length];
        for (int iteration = 0; iteration < ITERATIONS; iteration++) {
            double[][] explained =
                    Matrices.times(Matrices.floats(sampleGram.solveEach(Matrices.dots(residual, sample))), sample);
            for (int c = 0; c < y.length; c++) {
                float[] next = Vectors.minus(residual[c], Vectors.floats(explained[c]));
                float before = size[c];
                size[c] = Vectors.dot(residual[c], next);
                Vectors.addScaled(before > 0 ? size[c] / before : 0, direction[c], next);
                direction[c] = next;
            }
            float[][] image = Matrices.floats(Matrices.times(Matrices.floats(Matrices.dots(direction, x)), x));
            for (int c = 0; c < y.length; c++) {
                Vectors.addScaled((float) penalty, direction[c], image[c]);
                float curvature = Vectors.dot(direction[c], image[c]);
                float step = curvature > 0 ? size[c] / curvature : 0;
                Vectors.addScaled(step, direction[c], weight[c]);
                Vectors.addScaled(-step, image[c], residual[c]);
            }
        }
        return weight;
    }
}
