package org.sagaimu.nn.internal.train;

import org.sagaimu.nn.internal.engine.Session;

/** Updates the parameters from their gradient. */
public sealed interface Optimizer permits Adam, Sgd {
    /** Begins the next step, which the result carries out. */
    Session.Update nextStep(float[] parameters, float[] gradient, double learningRate);

    State state();

    enum Kind {
        /** With a weight decay, AdamW. */
        ADAM,
        /** With a momentum of 0.9. */
        SGD
    }

    /** The running moments of the gradient, and how many steps they have seen. */
    record State(float[] mean, float[] meanSquare, long steps) {
        static State start(int parameters) {
            return new State(new float[parameters], new float[parameters], 0);
        }
    }
}
