package org.sagaimu.nn.internal.engine;

/** What one example costs, given an output {@code y} and the example's target {@code t} of the same shape. */
public sealed interface Loss {
    /** {@code sum(weight * (y - t)^2)}. The weights carry the mask and the averaging. */
    record SquaredError() implements Loss {}

    /** {@code -sum(t * log(softmax(y)))} for an output of one step. */
    record CrossEntropy() implements Loss {}

    /** The mean logistic loss of independent yes-or-no logits. */
    record BinaryCrossEntropy() implements Loss {}

    /**
     * NT-Xent (Chen et al. 2020, equation 1) on cosine similarities. Examples {@code 2k} and {@code 2k + 1} are two
     * views of one thing, and each must pick out the other from the rest of the batch. It has no target.
     */
    record Contrastive(double temperature) implements Loss {
        /** Added to the squared length of an output, so that a zero vector has a finite gradient. */
        public static final double EPSILON = 1e-12;
    }
}
