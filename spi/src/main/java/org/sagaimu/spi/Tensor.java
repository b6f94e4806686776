package org.sagaimu.spi;

import java.util.List;

/**
 * The layer builder: a symbolic matrix {@code [feature][step]} for one window, with no batch axis. Each method returns
 * the output of a new layer and leaves this tensor as it is. Every layer runs on all engines, and exports to ONNX and C.
 *
 * <p>A layer with weights takes a name of letters, digits, underscores and dots. Layers of one component that have the
 * same name share their weights. Layers follow PyTorch's definitions and initialisation. A shape that does not fit
 * throws {@link IllegalArgumentException}, which Saga reports to the user.
 *
 * <p>Saga's tensors implement every method. The default methods exist so that a test's own implementation need not.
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

    /**
     * Appends the features of several tensors to these, in one layer.
     *
     * @param others with the same steps
     * @return a tensor with the features of all
     */
    default Tensor concat(List<Tensor> others) {
        return others.stream().reduce(this, Tensor::concat);
    }

    /**
     * Takes the last step, as after a {@link #gru}.
     *
     * @return a tensor of one step
     */
    default Tensor last() {
        return slice(steps() - 1, 1);
    }

    /**
     * Gives each group of neighbouring features zero mean and unit variance, over those features and all steps. It has
     * no weights.
     *
     * @param groups must divide the features evenly
     * @return a tensor of the same shape
     */
    default Tensor groupNorm(int groups) {
        throw new UnsupportedOperationException("groupNorm");
    }

    /**
     * Applies a learned gain and bias to each feature.
     *
     * @param name names the weights
     * @return a tensor of the same shape
     */
    default Tensor scale(String name) {
        throw new UnsupportedOperationException("scale");
    }

    /**
     * Returns the window that this tensor is computed from, so that a {@link Head} can read the samples too.
     *
     * @return the input, {@code [channel][time]}
     */
    default Tensor window() {
        throw new UnsupportedOperationException("window");
    }

    /**
     * Turns sensors of three axes into channels that do not depend on the device's orientation: each sensor along and
     * across gravity, the magnitude of acceleration, and how far gravity's direction is from its mean. It has no gradient,
     * so no learned layer may come before it.
     *
     * @param radiusS gravity is the mean of each device's first sensor within this many seconds on each side, at the sampling
     *     rate of the window. A {@link Head} has no rate, and cannot use this layer
     * @return a tensor with two features for each sensor and two more for each device, and the same steps
     */
    default Tensor gravityFrame(double radiusS) {
        throw new UnsupportedOperationException("gravityFrame");
    }

    /**
     * Applies {@code asinh(gain * x)}, which is linear near zero and logarithmic far from it. It has no gradient, so no
     * learned layer may come before it.
     *
     * @param gain the slope at zero
     * @return a tensor of the same shape
     */
    default Tensor asinh(double gain) {
        throw new UnsupportedOperationException("asinh");
    }

    /**
     * Takes the logarithm of the power in frequency bands, starting above the zero bin of the discrete Fourier transform.
     * It has no gradient, so no learned layer may come before it.
     *
     * @param group how many neighbouring features have their power summed; must divide the features evenly
     * @param width the bins in a band
     * @param bands how many; {@code width * bands} is at most half the steps
     * @param relative whether to subtract each group's mean, which leaves the shape of its spectrum
     * @return a vector, laid out {@code [group][band]}
     */
    default Tensor logSpectrum(int group, int width, int bands, boolean relative) {
        throw new UnsupportedOperationException("logSpectrum");
    }
}
