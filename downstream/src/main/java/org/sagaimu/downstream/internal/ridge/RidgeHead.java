package org.sagaimu.downstream.internal.ridge;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.linalg.Cholesky;
import org.sagaimu.core.internal.linalg.Matrices;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.downstream.internal.Softmax;
import org.sagaimu.pretrain.internal.feature.Whitening;

/**
 * Weighted ridge regression from features to class probabilities (Rifkin, Yeo and Poggio
 * 2003). It has a closed form, which takes milliseconds for some hundred windows.
 *
 * @param weight {@code [class][feature]}
 */
public record RidgeHead(float[][] weight, float[] bias) {
    /** The default, for features whose mean squared length is one, and a weight of one for each label. */
    public static final double PENALTY = 0.3;

    /** Turns the scores, which lie near zero and one, into logits. */
    static final float LOGIT_SCALE = 8;

    /** One window to learn from, with a probability for each class. A weight of one counts as one label. */
    public record Sample(float[] features, float[] target, double weight) {
        /** A window of a known class. */
        public static Sample of(float[] features, int label, int classes, double weight) {
            return new Sample(features, Vectors.oneHot(label, classes), weight);
        }
    }

    /** Fits labelled windows, {@code [window][feature]}, which all count alike. */
    public static RidgeHead fit(float[][] features, int[] labels, int classes, double penalty) {
        return fit(
                IntStream.range(0, labels.length)
                        .mapToObj(i -> Sample.of(features[i], labels[i], classes, 1))
                        .toList(),
                penalty);
    }

    /** Fits at least one sample. The bias has no penalty. */
    public static RidgeHead fit(List<Sample> samples, double penalty) {
        double[] weights = samples.stream().mapToDouble(Sample::weight).toArray();
        float[][] features = samples.stream().map(Sample::features).toArray(float[][]::new);
        float[][] targets = samples.stream().map(Sample::target).toArray(float[][]::new);
        float[] featureMean = mean(features, weights);
        float[] bias = mean(targets, weights);
        float[][] x = centred(features, featureMean, weights);
        float[][] y = Matrices.transposed(centred(targets, bias, weights));
        // The dual and the primal form give the same solution, so take the smaller system.
        float[][] solution = x.length < featureMean.length
                ? Matrices.combine(new Cholesky(Matrices.gram(x), penalty).solveEach(y), x)
                : Matrices.floats(
                        new Cholesky(Matrices.gram(Matrices.transposed(x)), penalty).solveEach(Matrices.times(y, x)));
        return new RidgeHead(solution, bias).shifted(featureMean);
    }

    private static float[] mean(float[][] rows, double[] weights) {
        double total = Arrays.stream(weights).sum();
        float[] mean = new float[rows[0].length];
        for (int i = 0; i < rows.length; i++) {
            Vectors.addScaled((float) (weights[i] / total), rows[i], mean);
        }
        return mean;
    }

    /** Each row is also scaled by the root of its weight, which turns weighted least squares into plain ones. */
    private static float[][] centred(float[][] rows, float[] mean, double[] weights) {
        return IntStream.range(0, rows.length)
                .mapToObj(i -> Vectors.scaled((float) Math.sqrt(weights[i]), Vectors.minus(rows[i], mean)))
                .toArray(float[][]::new);
    }

    /** The head that first subtracts {@code origin} from its features. */
    public RidgeHead shifted(float[] origin) {
        float[] moved = bias.clone();
        for (int c = 0; c < moved.length; c++) {
            moved[c] -= Vectors.dot(weight[c], origin);
        }
        return new RidgeHead(weight, moved);
    }

    /** The same head for features that are not yet whitened. */
    public RidgeHead including(Whitening whitening) {
        return new RidgeHead(whitening.fold(weight), bias).shifted(whitening.mean());
    }

    /** The {@link #scores} of many windows in one product, {@code [window][class]}. */
    public float[][] scoresOfAll(float[][] features) {
        float[][] scores = Matrices.transposed(Matrices.floats(Matrices.dots(weight, features)));
        Arrays.stream(scores).forEach(row -> Vectors.addScaled(1, bias, row));
        return scores;
    }

    /** What the network with this head would give, {@code [window][class]}. */
    public float[][] probabilities(float[][] features) {
        return Arrays.stream(scoresOfAll(features))
                .map(scores -> Softmax.of(Vectors.scaled(LOGIT_SCALE, scores)))
                .toArray(float[][]::new);
    }

    /** A score for each class: near one for the window's own, and near zero for the others. */
    public float[] scores(float[] features) {
        float[] scores = bias.clone();
        for (int c = 0; c < scores.length; c++) {
            scores[c] += Vectors.dot(weight[c], features);
        }
        return scores;
    }
}
