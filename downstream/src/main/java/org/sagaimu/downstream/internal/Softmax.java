package org.sagaimu.downstream.internal;

import java.util.Collection;

/** Scores to probabilities. */
public final class Softmax {
    private Softmax() {}

    /** The mean over steps of the softmax of {@code logits[class][step]}. */
    public static float[] meanOverSteps(float[] logits, int classes) {
        int steps = logits.length / classes;
        float[] probabilities = new float[classes];
        for (int step = 0; step < steps; step++) {
            float max = Float.NEGATIVE_INFINITY;
            for (int c = 0; c < classes; c++) {
                max = Math.max(max, logits[c * steps + step]);
            }
            double sum = 0;
            for (int c = 0; c < classes; c++) {
                sum += Math.exp(logits[c * steps + step] - max);
            }
            for (int c = 0; c < classes; c++) {
                probabilities[c] += (float) (Math.exp(logits[c * steps + step] - max) / sum / steps);
            }
        }
        return probabilities;
    }

    /** The softmax of one vector. */
    public static float[] of(float[] logits) {
        return meanOverSteps(logits, logits.length);
    }

    public static float[] mean(Collection<float[]> probabilities) {
        float[] mean = new float[probabilities.iterator().next().length];
        for (float[] one : probabilities) {
            for (int c = 0; c < mean.length; c++) {
                mean[c] += one[c] / probabilities.size();
            }
        }
        return mean;
    }
}
