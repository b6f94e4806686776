package org.sagaimu.spi;

import java.util.Random;
import java.util.function.IntFunction;

/**
 * A self-supervised objective. The setting {@code pretrain.objective = NAME} trains it alone, and {@code
 * pretrain.weights.NAME} adds it to the masks as one more weighted loss.
 */
public interface PretextTask extends Component {
    /**
     * Declares the inputs, layers and losses of the task. It may be called several times.
     *
     * @param network takes the declarations
     * @param windows the training data
     * @return what fills each training example
     */
    Examples build(Builder network, Windows windows);

    /**
     * Returns how many examples each window gives in one batch. {@link Builder#contrastive} needs 2.
     *
     * @return 1 unless overridden
     */
    default int views() {
        return 1;
    }

    /**
     * Builds the network that is trained. Only the backbone's part of it is used afterwards, unless the task calls {@link
     * #keepAsEmbedding}. Saga's builder implements every method, the default ones included.
     */
    interface Builder {
        /**
         * Adds an input. Call it twice for a loss that compares two windows within one example.
         *
         * @return a tensor with the shape of a window. Inputs are numbered from 0 in the order of the calls
         */
        Tensor input();

        /**
         * Applies the backbone's encoder. All calls share its weights.
         *
         * @param window an input
         * @return the embedding
         */
        Tensor encode(Tensor window);

        /**
         * Applies the backbone's decoder. A backbone without one is refused.
         *
         * @param embedding what {@link #encode} returned
         * @return a tensor with the shape of a window
         */
        Tensor decode(Tensor embedding);

        /**
         * Computes a tensor with a teacher's weights: an exponential moving average of the trained ones, updated after
         * each step. The teacher starts as a copy, has no dropout and gets no gradient.
         *
         * @param output depends on one input, through layers that some loss also trains
         * @param momentum the share of the teacher's weights that each step keeps, from 0 to 1
         * @return the teacher's value of {@code output}
         */
        Tensor movingAverage(Tensor output, double momentum);

        /**
         * Adds the loss {@code sum(weights * (output - target)^2)}.
         *
         * @param name names the loss, and is unique in this task
         * @param output the prediction, of any shape
         * @param weight the factor on this loss among the task's losses
         */
        void squaredError(String name, Tensor output, double weight);

        /**
         * Adds softmax cross-entropy against a target of class probabilities.
         *
         * @param name names the loss, and is unique in this task
         * @param logits a vector with one feature a class
         * @param weight the factor on this loss among the task's losses
         */
        void crossEntropy(String name, Tensor logits, double weight);

        /**
         * Adds the mean logistic loss of independent logits against targets from 0 to 1.
         *
         * @param name names the loss, and is unique in this task
         * @param logits a vector
         * @param weight the factor on this loss among the task's losses
         */
        void binaryCrossEntropy(String name, Tensor logits, double weight);

        /**
         * Adds NT-Xent (Chen et al. 2020). The two {@linkplain PretextTask#views views} of a window are positives, and all
         * other examples of the batch are negatives. It has no target.
         *
         * @param name names the loss, and is unique in this task
         * @param projection a vector
         * @param temperature divides the cosine similarities; above 0
         * @param weight the factor on this loss among the task's losses
         */
        void contrastive(String name, Tensor projection, double temperature, double weight);

        /**
         * Adds {@code 2 - 2 * cosine(one, other)}, after subtracting from each vector the mean of its features. It has no
         * target, and the gradient flows into both vectors.
         *
         * @param name names the loss, and is unique in this task
         * @param one a vector
         * @param other a vector with as many features
         * @param weight the factor on this loss among the task's losses
         */
        void cosineDistance(String name, Tensor one, Tensor other, double weight);

        /**
         * Adds {@link #contrastive} with negatives from a pair's own group alone. The second view writes the number of the
         * group to the first value of the loss's target. {@link Examples#arrange} can bring a group into one batch.
         *
         * @param name names the loss, and is unique in this task
         * @param projection a vector
         * @param temperature divides the cosine similarities; above 0
         * @param weight the factor on this loss among the task's losses
         */
        default void groupedContrastive(String name, Tensor projection, double temperature, double weight) {
            throw new UnsupportedOperationException("groupedContrastive");
        }

        /**
         * Computes the standardised statistics, correlations and band powers of each device's channels, both as recorded
         * and relative to gravity.
         *
         * @param window an input
         * @return a vector
         */
        default Tensor handcraftedFeatures(Tensor window) {
            throw new UnsupportedOperationException("handcraftedFeatures");
        }

        /**
         * Asks for each window's nearest windows of other wearers or placements, by their {@link #handcraftedFeatures}.
         * They are found once, before the first step.
         *
         * @return from a window's number to those of its neighbours, the nearest first and possibly none. Only {@link
         *     Examples} may call it
         */
        default IntFunction<int[]> neighbours() {
            throw new UnsupportedOperationException("neighbours");
        }

        /**
         * Makes a tensor the embedding of the pretrained network, in place of the encoder's output. Only a task that has
         * one input and is the run's objective may call it, once it has declared its losses.
         *
         * @param embedding computed from the input
         */
        default void keepAsEmbedding(Tensor embedding) {
            throw new UnsupportedOperationException("keepAsEmbedding");
        }
    }

    /** Fills training examples. Several threads call it at once. */
    @FunctionalInterface
    interface Examples {
        /**
         * Fills one example. The result must depend only on the arguments and on the example's random numbers.
         *
         * @param window the number of a training window
         * @param view from 0 to below {@link PretextTask#views}
         * @param example the arrays to write to, which are valid during this call only
         */
        void fill(int window, int view, Example example);

        /**
         * Chooses which windows share a batch, by reordering one pass over them. The result must depend only on the
         * argument. By default the order stays.
         *
         * @param order the shuffled numbers of the windows, to be permuted in place
         */
        default void arrange(int[] order) {}
    }

    /** The arrays of one training example, each laid out {@code [feature][step]}. */
    interface Example {
        /**
         * Returns the random numbers of this example.
         *
         * @return the only source of randomness that keeps a run reproducible
         */
        Random random();

        /**
         * Returns the values of an input.
         *
         * @param input its number
         * @return an array of zeros, to be filled
         */
        float[] input(int input);

        /**
         * Returns the target of a loss.
         *
         * @param loss its name
         * @return an array of zeros with the size of the loss's tensor, to be filled
         */
        float[] target(String loss);

        /**
         * Returns the weight of each value in a {@link Builder#squaredError}.
         *
         * @param loss its name
         * @return an array that starts at one over its size, which gives the mean squared error
         */
        float[] weights(String loss);
    }
}
