package org.sagaimu.downstream.internal.training;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.data.internal.signal.Quantiles;
import org.sagaimu.downstream.internal.model.LastLayer;
import org.sagaimu.downstream.internal.ridge.RidgeHead;
import org.sagaimu.nn.internal.graph.Network;

/**
 * Corrects the last layer of a finished model, without the recordings that it was trained on. A ridge regression learns a change of
 * the logits: one that makes the labelled windows right, and none for the model's exemplars and for the unlabelled windows.
 *
 * @param layer the model's
 * @param exemplars what it reads for windows of the old classes; there may be none
 * @param classes how many there will be. The new ones follow the old
 */
public record Adaptation(LastLayer layer, float[][] exemplars, int classes) {
    // Weights in the regression, in which the features have a mean squared length of one.
    private static final double INTERVAL_WEIGHT = 4;
    private static final double EXEMPLARS_WEIGHT = 60;
    private static final double UNLABELLED_WEIGHT = 5;
    /** Without exemplars, the unlabelled windows alone hold the old classes in place. */
    private static final double LONE_UNLABELLED_WEIGHT = 20;

    private static final double PENALTY = 0.3;

    /** What the layer reads for the windows of one labelled interval, and their class. */
    public record Correction(float[][] vectors, int label) {}

    /** The network whose last layer is corrected. Many corrections together weigh no more than the exemplars. */
    public Network fit(List<Correction> corrections, float[][] unlabelled) {
        RidgeHead old = widened();
        float lead = usualLead(exemplars.length > 0 ? exemplars : unlabelled);
        double weight = Math.min(INTERVAL_WEIGHT, EXEMPLARS_WEIGHT / corrections.size());
        List<RidgeHead.Sample> samples = new ArrayList<>();
        for (Correction correction : corrections) {
            float[] wanted = Vectors.scaled(lead, Vectors.oneHot(correction.label, classes));
            for (float[] vector : correction.vectors) {
                samples.add(new RidgeHead.Sample(
                        vector,
                        centred(Vectors.minus(wanted, old.scores(vector))),
                        weight / correction.vectors.length));
            }
        }
        samples.addAll(unchanged(exemplars, EXEMPLARS_WEIGHT));
        samples.addAll(unchanged(unlabelled, exemplars.length > 0 ? UNLABELLED_WEIGHT : LONE_UNLABELLED_WEIGHT));
        RidgeHead change = RidgeHead.fit(
                samples,
                PENALTY
                        * variance(
                                samples.stream().map(RidgeHead.Sample::features).toArray(float[][]::new)));
        for (int label = 0; label < classes; label++) {
            Vectors.addScaled(1, old.weight()[label], change.weight()[label]);
        }
        Vectors.addScaled(1, old.bias(), change.bias());
        return layer.replacedBy(change);
    }

    /** A new class starts with the mean of the old logits, and so wins nowhere. */
    private RidgeHead widened() {
        RidgeHead head = layer.head();
        int known = head.bias().length;
        float[][] weight = Arrays.copyOf(head.weight(), classes);
        float[] bias = Arrays.copyOf(head.bias(), classes);
        Arrays.fill(weight, known, classes, Vectors.mean(head.weight()));
        Arrays.fill(bias, known, classes, mean(head.bias()));
        return new RidgeHead(weight, bias);
    }

    /** The median lead of the best logit over the mean of the others. */
    private float usualLead(float[][] vectors) {
        return (float) Quantiles.median(Arrays.stream(vectors).mapToDouble(vector -> {
            float[] logits = centred(layer.head().scores(vector));
            return logits[Vectors.argmax(logits)] * logits.length / (logits.length - 1.0);
        }));
    }

    private List<RidgeHead.Sample> unchanged(float[][] vectors, double weight) {
        return Arrays.stream(vectors)
                .map(vector -> new RidgeHead.Sample(vector, new float[classes], weight / vectors.length))
                .toList();
    }

    /** The mean squared distance from the mean, and above zero. */
    private static double variance(float[][] vectors) {
        float[] mean = Vectors.mean(vectors);
        return 1e-6
                + Arrays.stream(vectors)
                        .map(vector -> Vectors.minus(vector, mean))
                        .mapToDouble(difference -> Vectors.dot(difference, difference))
                        .average()
                        .orElseThrow();
    }

    private static float[] centred(float[] values) {
        float[] means = new float[values.length];
        Arrays.fill(means, mean(values));
        return Vectors.minus(values, means);
    }

    private static float mean(float[] values) {
        return (float) Arrays.stream(Vectors.doubles(values)).average().orElseThrow();
    }
}
