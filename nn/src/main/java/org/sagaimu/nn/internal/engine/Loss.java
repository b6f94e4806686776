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

    /**
     * {@link Contrastive} with negatives from an example's own group alone. The number of a pair's group is the first
     * value in the target of its second example.
     */
    record GroupedContrastive(double temperature) implements Loss {}

    /**
     * Pairs of two modalities must find each other in the batch. An output is {@code [u, v, a, b]}, and the logit of
     * examples i and j is {@code 10 exp(a[i]) cosine(u[i], v[j]) - 10 + b[i]}. It has no target.
     *
     * @param sigmoid a yes or no for each pair (Zhai et al. 2023), or else a softmax in both directions (Radford et al.
     *     2021)
     * @param every only examples whose index is a multiple of this take part
     */
    record Alignment(boolean sigmoid, int every) implements Loss {
        public static final double FIRST_SCALE = 10;
        public static final double FIRST_BIAS = -10;
    }
}
