package org.sagaimu.nn.internal.train;

import org.sagaimu.nn.internal.engine.Session;

/** Stochastic gradient descent with momentum, as PyTorch has it: the weight decay joins the gradient. */
final class Sgd implements Optimizer {
    private static final float MOMENTUM = 0.9f;

    private final float[] velocity;
    private final float[] multipliers;
    private final float weightDecay;
    private long steps;

    Sgd(State state, float[] multipliers, double weightDecay) {
        velocity = state.mean().clone();
        steps = state.steps();
        this.multipliers = multipliers;
        this.weightDecay = (float) weightDecay;
    }

    @Override
    public Session.Update nextStep(float[] parameters, float[] gradient, double learningRate) {
        steps++;
        float rate = (float) learningRate;
        return (from, to) -> {
            for (int i = from; i < to; i++) {
                velocity[i] = MOMENTUM * velocity[i] + gradient[i] + weightDecay * parameters[i];
                parameters[i] -= rate * multipliers[i] * velocity[i];
            }
        };
    }

    @Override
    public State state() {
        return new State(velocity.clone(), new float[velocity.length], steps);
    }
}
