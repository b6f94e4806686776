package org.sagaimu.spi;

/**
 * The layer builder: a symbolic matrix {@code [feature][step]} for one window, with no batch axis. Each method returns
 * the output of a new layer and leaves this tensor as it is. Every layer runs on all engines, and exports to ONNX and C.
 *
 * <p>A layer with weights takes a name of letters, digits, underscores and dots. Layers of one component that have the
 * same name share their weights. Layers follow PyTorch's definitions and initialisation. A shape that does not fit
 * throws {@link IllegalArgumentException}, which Saga reports to the user.
 */
public interface Tensor {
    /**
     * Returns the number of features.
     *
     * @return the size of the first axis
     */
    int features();

    /**
     * Returns the number of time steps.
     *
     * @return the size of the second axis; 1 for a vector
     */
    int steps();

    /**
     * Applies one fully connected layer to each step.
     *
     * @param name names the weights
     * @param features the output features
     * @return a tensor with the same steps
     */
    Tensor linear(String name, int features);

    /**
     * Applies a convolution over time.
     *
     * @param name names the weights
     * @param features the output features
     * @param kernel the steps that one output sees
     * @param stride the steps between two outputs
     * @param padding the zeros added at each end
     * @return a tensor of {@code (steps + 2 * padding - kernel) / stride + 1} steps
     */
    Tensor convolution(String name, int features, int kernel, int stride, int padding);

    /**
     * Applies a gated recurrent unit.
     *
     * @param name names the weights
     * @param features the size of its state
     * @return its state after each step
     */
    Tensor gru(String name, int features);

    /**
     * Applies scaled dot-product attention with this tensor as the queries. It has no weights of its own.
     *
     * @param keys of the same shape as this tensor
     * @param values of the same shape as this tensor
     * @param heads must divide the features evenly
     * @return a tensor of the same shape
     */
    Tensor attention(Tensor keys, Tensor values, int heads);

    /**
     * Adds a learned position embedding to each step.
     *
     * @param name names the weights
     * @return a tensor of the same shape
     */
    Tensor positions(String name);

    /**
     * Normalises each step over its features, then applies a learned gain and bias.
     *
     * @param name names the weights
     * @param epsilon added to the variance; usually 1e-5
     * @return a tensor of the same shape
     */
    Tensor layerNorm(String name, double epsilon);

    /**
     * Scales each feature to zero mean and unit variance, as measured on the training windows before training starts.
     * Only a {@link Backbone} is measured; elsewhere this layer changes nothing.
     *
     * @param name names the measured statistics
     * @return a tensor of the same shape
     */
    Tensor standardize(String name);

    /**
     * Applies {@code max(x, 0)}.
     *
     * @return a tensor of the same shape
     */
    Tensor relu();

    /**
     * Applies {@code max(x, 0.01 * x)}.
     *
     * @return a tensor of the same shape
     */
    Tensor leakyRelu();

    /**
     * Applies the Gaussian error linear unit.
     *
     * @return a tensor of the same shape
     */
    Tensor gelu();

    /**
     * Applies dropout during training.
     *
     * @param rate the share of values that are dropped, from 0 to below 1
     * @return a tensor of the same shape
     */
    Tensor dropout(double rate);

    /**
     * Adds another tensor, as in a residual connection.
     *
     * @param other of the same shape
     * @return the sum
     */
    Tensor plus(Tensor other);

    /**
     * Appends another tensor's features to these.
     *
     * @param other with the same steps
     * @return a tensor with the features of both
     */
    Tensor concat(Tensor other);

    /**
     * Takes the mean of each feature over time.
     *
     * @return a tensor of one step
     */
    Tensor mean();

    /**
     * Takes the standard deviation of each feature over time.
     *
     * @return a tensor of one step
     */
    Tensor deviation();

    /**
     * Takes the maximum of each feature over time.
     *
     * @return a tensor of one step
     */
    Tensor max();

    /**
     * Takes the maximum of each group of neighbouring steps.
     *
     * @param size the steps in a group
     * @return a tensor of {@code steps / size} steps
     */
    Tensor maxPool(int size);

    /**
     * Takes consecutive steps.
     *
     * @param first the first step, from 0
     * @param steps how many
     * @return a tensor of {@code steps} steps
     */
    Tensor slice(int first, int steps);

    /**
     * Lays all values out as one vector, feature by feature.
     *
     * @return a tensor of one step
     */
    Tensor flatten();

    /**
     * Turns features into time steps (a sub-pixel shuffle), which undoes the stride of an encoder.
     *
     * @param size the steps that each step becomes; must divide the features evenly
     * @return a tensor of {@code features / size} features and {@code steps * size} steps
     */
    Tensor unpatch(int size);

    /**
     * Passes the values on, and lets no gradient flow back.
     *
     * @return a tensor of the same shape
     */
    Tensor stopGradient();
}
