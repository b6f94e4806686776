package org.sagaimu.nn.internal.train;

/** Moves parameters against their gradient. */
public sealed interface Update permits Adam, Momentum {
    void step(float[] parameters, float[] gradient, double learningRate);

    State state();

    enum Rule {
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
