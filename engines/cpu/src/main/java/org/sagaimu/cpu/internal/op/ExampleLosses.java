package org.sagaimu.cpu.internal.op;

import org.sagaimu.nn.internal.engine.Loss;

/** The losses that look at one example alone. Arrays are unpadded; each loss also writes its gradient {@code dy}. */
public final class ExampleLosses {
    private ExampleLosses() {}

    public static double evaluate(Loss loss, float[] y, float[] target, float[] weight, float[] dy) {
        if (loss instanceof Loss.SquaredError) {
            return squaredError(y, target, weight, dy);
        } else if (loss instanceof Loss.CrossEntropy) {
            return crossEntropy(y, target, dy);
        } else if (loss instanceof Loss.BinaryCrossEntropy) {
            return binaryCrossEntropy(y, target, dy);
        }
        throw new IllegalArgumentException(loss + " needs the whole batch");
    }

    private static double squaredError(float[] y, float[] target, float[] weight, float[] dy) {
        double loss = 0;
        for (int i = 0; i < y.length; i++) {
            float error = y[i] - target[i];
            loss += weight[i] * error * error;
            dy[i] = 2 * weight[i] * error;
        }
        return loss;
    }

    private static double crossEntropy(float[] y, float[] target, float[] dy) {
        float max = Float.NEGATIVE_INFINITY;
        double mass = 0;
        for (int i = 0; i < y.length; i++) {
            max = Math.max(max, y[i]);
            mass += target[i];
        }
        double sum = 0;
        for (float logit : y) {
            sum += Math.exp(logit - max);
        }
        double logSum = max + Math.log(sum);
        double loss = 0;
        for (int i = 0; i < y.length; i++) {
            loss += target[i] * (logSum - y[i]);
            dy[i] = (float) (mass * Math.exp(y[i] - logSum) - target[i]);
        }
        return loss;
    }

    private static double binaryCrossEntropy(float[] y, float[] target, float[] dy) {
        double loss = 0;
        for (int i = 0; i < y.length; i++) {
            loss += Math.max(y[i], 0) - y[i] * target[i] + Math.log1p(Math.exp(-Math.abs(y[i])));
            dy[i] = (float) ((1 / (1 + Math.exp(-y[i])) - target[i]) / y.length);
        }
        return loss / y.length;
    }
}
