package org.sagaimu.nn.internal.train;

import java.util.Arrays;
import org.sagaimu.nn.internal.engine.Session;

/** Adam (Kingma and Ba 2015, algorithm 1) with PyTorch's constants, and AdamW's decay (Loshchilov and Hutter 2019). */
public final class Adam implements Optimizer {
    private static final float BETA1 = 0.9f;
    private static final float BETA2 = 0.999f;
    private static final float EPSILON = 1e-8f;

    private final float[] mean;
    private final float[] meanSquare;
    private final float[] multipliers;
    private final double weightDecay;
    private long steps;

    public Adam(int parameters) {
        this(State.start(parameters), new float[parameters], 0);
        Arrays.fill(multipliers, 1);
    }

    /** The {@code multipliers} are each parameter's learning-rate multiplier. */
    Adam(State state, float[] multipliers, double weightDecay) {
        mean = state.mean().clone();
        meanSquare = state.meanSquare().clone();
        steps = state.steps();
        this.multipliers = multipliers;
        this.weightDecay = weightDecay;
    }

    @Override
    public Session.Update nextStep(float[] parameters, float[] gradient, double learningRate) {
        steps++;
        float rate = (float) (learningRate / (1 - StrictMath.pow(BETA1, (double) steps)));
        float correction = (float) (1 / Math.sqrt(1 - StrictMath.pow(BETA2, (double) steps)));
        float shrink = (float) (learningRate * weightDecay);
        return (from, to) -> {
            decay(parameters, shrink, from, to);
            update(parameters, gradient, rate, correction, from, to);
        };
    }

    private void decay(float[] parameters, float shrink, int from, int to) {
        if (shrink > 0) {
            for (int i = from; i < to; i++) {
                parameters[i] -= shrink * multipliers[i] * parameters[i];
            }
        }
    }

    private void update(float[] parameters, float[] gradient, float rate, float correction, int from, int to) {
        // Three short loops, because the JIT vectorises those and not one long one.
        for (int i = from; i < to; i++) {
            mean[i] = BETA1 * mean[i] + (1 - BETA1) * gradient[i];
        }
        for (int i = from; i < to; i++) {
            meanSquare[i] = BETA2 * meanSquare[i] + (1 - BETA2) * gradient[i] * gradient[i];
        }
        for (int i = from; i < to; i++) {
            parameters[i] -=
                    rate * multipliers[i] * mean[i] / ((float) Math.sqrt(meanSquare[i]) * correction + EPSILON);
        }
    }

    @Override
    public State state() {
        return new State(mean.clone(), meanSquare.clone(), steps);
    }
}
