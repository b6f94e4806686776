package org.sagaimu.nn.internal.train;

import java.util.Arrays;

/** Adam (Kingma and Ba 2015, algorithm 1) with PyTorch's constants. */
public final class Adam {
    private static final float BETA1 = 0.9f;
    private static final float BETA2 = 0.999f;
    private static final float EPSILON = 1e-8f;

    private final float[] mean;
    private final float[] meanSquare;
    private final float[] paces;
    private long steps;

    public Adam(int parameters) {
        this(new State(new float[parameters], new float[parameters], 0));
    }

    Adam(State state) {
        mean = state.mean().clone();
        meanSquare = state.meanSquare().clone();
        steps = state.steps();
        paces = new float[mean.length];
        Arrays.fill(paces, 1);
    }

    /** Gives some parameters a share of the learning rate. */
    void pace(int first, int count, double share) {
        Arrays.fill(paces, first, first + count, (float) share);
    }

    public void step(float[] parameters, float[] gradient, double learningRate) {
        steps++;
        float rate = (float) (learningRate / (1 - StrictMath.pow(BETA1, (double) steps)));
        float correction = (float) (1 / Math.sqrt(1 - StrictMath.pow(BETA2, (double) steps)));
        // Three short loops, because the JIT vectorises those and not one long one.
        for (int i = 0; i < parameters.length; i++) {
            mean[i] = BETA1 * mean[i] + (1 - BETA1) * gradient[i];
        }
        for (int i = 0; i < parameters.length; i++) {
            meanSquare[i] = BETA2 * meanSquare[i] + (1 - BETA2) * gradient[i] * gradient[i];
        }
        for (int i = 0; i < parameters.length; i++) {
            parameters[i] -= rate * paces[i] * mean[i] / ((float) Math.sqrt(meanSquare[i]) * correction + EPSILON);
        }
    }

    State state() {
        return new State(mean.clone(), meanSquare.clone(), steps);
    }

    /** The running moments of the gradient, and how many steps they have seen. */
    public record State(float[] mean, float[] meanSquare, long steps) {}
}
