package org.sagaimu.nn.internal.graph;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import java.util.List;

/**
 * The closed set of operations that networks are made of. Model files store these records by their type name and
 * components, so neither may change without a migration in SealedFormats.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
public sealed interface Layer {
    /** How many inputs the layer takes. */
    default int arity() {
        return 1;
    }

    default Shape output(List<Shape> inputs) {
        require(inputs.stream().distinct().count() == 1, this + " needs inputs of one shape");
        return output(inputs.get(0));
    }

    default Shape output(Shape input) {
        return input;
    }

    default List<Parameter> parameters(Shape input) {
        return List.of();
    }

    /** The window itself. */
    @JsonTypeName("input")
    record Input(int channels, int steps) implements Layer {
        @Override
        public int arity() {
            return 0;
        }
    }

    /** {@code weight * x + bias} at each step. */
    @JsonTypeName("linear")
    record Linear(String name, int features) implements Layer {
        public Convolution asConvolution() {
            return new Convolution(name, features, 1, 1, 0);
        }

        @Override
        public Shape output(Shape input) {
            return new Shape(features, input.steps());
        }

        @Override
        public List<Parameter> parameters(Shape input) {
            return List.of(
                    Parameter.scaled(name + ".weight", input.features(), features, input.features()),
                    Parameter.scaled(name + ".bias", input.features(), features));
        }
    }

    /** A convolution over time, with {@code padding} zeros at each end and {@code dilation} steps between its taps. */
    @JsonTypeName("convolution")
    record Convolution(String name, int features, int kernel, int stride, int padding, int dilation) implements Layer {
        public Convolution {
            require(
                    kernel > 0 && stride > 0 && padding >= 0 && dilation > 0,
                    "a convolution needs a positive kernel, stride and dilation");
        }

        public Convolution(String name, int features, int kernel, int stride, int padding) {
            this(name, features, kernel, stride, padding, 1);
        }

        @Override
        public Shape output(Shape input) {
            int starts = input.steps() + 2 * padding - dilation * (kernel - 1) - 1;
            require(starts >= 0, "a kernel of " + kernel + " does not fit " + input.steps() + " steps");
            return new Shape(features, starts / stride + 1);
        }

        @Override
        public List<Parameter> parameters(Shape input) {
            int inputs = input.features() * kernel;
            return List.of(
                    Parameter.scaled(name + ".weight", inputs, features, input.features(), kernel),
                    Parameter.scaled(name + ".bias", inputs, features));
        }
    }

    /** Normalises each step over its features, with {@code epsilon} inside the root. */
    @JsonTypeName("layer_norm")
    record LayerNorm(String name, double epsilon) implements Layer {
        @Override
        public List<Parameter> parameters(Shape input) {
            return Parameter.gainAndBias(name, input.features());
        }
    }

    /** Gives each group of neighbouring features zero mean and unit variance, over those features and all steps. */
    @JsonTypeName("group_norm")
    record GroupNorm(int groups) implements Layer {
        public static final double EPSILON = 1e-5;

        @Override
        public Shape output(Shape input) {
            require(groups > 0 && input.features() % groups == 0, "the groups must divide the features evenly");
            return input;
        }
    }

    /** {@code gamma * x + beta}, feature by feature. */
    @JsonTypeName("scale")
    record Scale(String name) implements Layer {
        @Override
        public List<Parameter> parameters(Shape input) {
            return Parameter.gainAndBias(name, input.features());
        }
    }

    /**
     * The logarithm of the power in frequency bands, as one vector, {@code [group][band]}. A band is {@code width} bins
     * of the discrete Fourier transform, starting above the zero bin, summed over {@code group} neighbouring channels.
     * It applies to the window itself, and so has no gradient.
     *
     * @param relative whether to subtract each group's mean, which leaves the shape of its spectrum
     */
    @JsonTypeName("log_spectrum")
    record LogSpectrum(int group, int width, int bands, boolean relative) implements Layer {
        /** Added to each band's power. It is about the noise of a phone's sensors. */
        public static final double FLOOR = 1e-7;

        @Override
        public Shape output(Shape input) {
            require(group > 0 && input.features() % group == 0, "the groups must divide the channels evenly");
            require(
                    width > 0 && bands > 0 && (long) width * bands <= input.steps() / 2,
                    "the bands must lie below the Nyquist frequency");
            return new Shape(input.features() / group * bands, 1);
        }
    }

    /** Adds a learned vector to each step. Their values start with the given deviation. */
    @JsonTypeName("position")
    record Position(String name, double deviation) implements Layer {
        /** As PyTorch's embeddings start. */
        public Position(String name) {
            this(name, 1);
        }

        @Override
        public List<Parameter> parameters(Shape input) {
            return List.of(new Parameter(
                    name + ".weight", List.of(input.steps(), input.features()), 0, Math.sqrt(3) * deviation));
        }
    }

    /** The sum of two inputs. */
    @JsonTypeName("add")
    record Add() implements Layer {
        @Override
        public int arity() {
            return 2;
        }
    }

    /** Scaled dot-product attention over queries, keys and values (Vaswani et al. 2017, equation 1). */
    @JsonTypeName("attention")
    record Attention(int heads) implements Layer {
        @Override
        public int arity() {
            return 3;
        }

        @Override
        public Shape output(Shape input) {
            require(heads > 0 && input.features() % heads == 0, "the heads must divide the features evenly");
            return input;
        }
    }

    /** The exact (erf) Gaussian error linear unit. */
    @JsonTypeName("gelu")
    record Gelu() implements Layer {}

    /** {@code max(x, 0)}. */
    @JsonTypeName("relu")
    record Relu() implements Layer {}

    /** {@code max(x, SLOPE * x)}. */
    @JsonTypeName("leaky_relu")
    record LeakyRelu() implements Layer {
        public static final float SLOPE = 0.01f;
    }

    /** A gated recurrent unit with PyTorch's gate order (reset, update, new) and two biases; gives every step. */
    @JsonTypeName("gru")
    record Gru(String name, int features) implements Layer {
        @Override
        public Shape output(Shape input) {
            return new Shape(features, input.steps());
        }

        @Override
        public List<Parameter> parameters(Shape input) {
            return Parameter.gates(name, 3, features, input.features());
        }
    }

    /** A long short-term memory with PyTorch's gate order (input, forget, cell, output); gives every step. */
    @JsonTypeName("lstm")
    record Lstm(String name, int features) implements Layer {
        @Override
        public Shape output(Shape input) {
            return new Shape(features, input.steps());
        }

        @Override
        public List<Parameter> parameters(Shape input) {
            return Parameter.gates(name, 4, features, input.features());
        }
    }

    /** The largest of each {@code size} steps. Steps that are left over are dropped. */
    @JsonTypeName("max_pool")
    record MaxPool(int size) implements Layer {
        @Override
        public Shape output(Shape input) {
            require(size > 0, "a pool needs a size");
            return new Shape(input.features(), input.steps() / size);
        }
    }

    /** The same values in the same order, under another shape. */
    @JsonTypeName("reshape")
    record Reshape(int features) implements Layer {
        @Override
        public Shape output(Shape input) {
            require(features > 0 && input.size() % features == 0, "a reshape must keep every value");
            return new Shape(features, input.size() / features);
        }
    }

    /** Runs a graph of one output on each of the {@link Tiles} of its input, and joins the results in time. */
    @JsonTypeName("each")
    record Each(Graph graph) implements Layer {
        @Override
        public Shape output(Shape input) {
            Shape one = graph.onlyOutput().shape();
            return new Shape(one.features(), new Tiles(input, graph.input()).count() * one.steps());
        }

        @Override
        public List<Parameter> parameters(Shape input) {
            return graph.parameters();
        }
    }

    /** CHARM's features, {@code [mean, variance, range, minimum, maximum][channel]}. They have no gradient. */
    @JsonTypeName("five_features")
    record FiveFeatures() implements Layer {
        @Override
        public Shape output(Shape input) {
            return new Shape(5 * input.features(), 1);
        }
    }

    /**
     * One device's sensors in channels that do not depend on how it is turned: each sensor along and across gravity, the
     * magnitude of acceleration, and how far gravity's direction is from its mean. Gravity is the first sensor's mean
     * within {@code radius} steps. It is subtracted from acceleration; other sensors lose their sign. No gradient.
     */
    @JsonTypeName("gravity_frame")
    record GravityFrame(int radius) implements Layer {
        public static final float EPSILON = 1e-6f;

        @Override
        public Shape output(Shape input) {
            require(radius >= 0 && input.features() % 3 == 0, "a gravity frame needs sensors of three axes");
            return new Shape(input.features() / 3 * 2 + 2, input.steps());
        }
    }

    /**
     * {@code [mean, log deviation, five quantiles, skewness, log(1 + kurtosis), five autocorrelations][channel]}, and
     * then the correlation of each pair of channels. They have no gradient.
     */
    @JsonTypeName("statistics")
    record Statistics() implements Layer {
        @Override
        public Shape output(Shape input) {
            require(input.features() > 1, "statistics need two channels");
            return new Shape(StatisticsLayout.size(input.features()), 1);
        }
    }

    /** {@code asinh(gain * x)}: linear near zero and logarithmic far from it. It has no gradient. */
    @JsonTypeName("asinh")
    record Asinh(double gain) implements Layer {}

    /** The median of five steps, with the ends repeated. It has no gradient. */
    @JsonTypeName("median")
    record Median() implements Layer {
        public static final int SIZE = 5;
    }

    /** Rounds and saturates as fixed point would. Its gradient passes straight through, within the range. */
    @JsonTypeName("round")
    record Round(int bits, int fraction) implements Layer {}

    /** Reduces each feature over time to one value. */
    @JsonTypeName("pool")
    record Pool(Pooling by) implements Layer {
        @Override
        public Shape output(Shape input) {
            return new Shape(input.features(), 1);
        }
    }

    /** Some consecutive steps of the input. */
    @JsonTypeName("slice")
    record Slice(int first, int steps) implements Layer {
        @Override
        public Shape output(Shape input) {
            require(first >= 0 && steps <= input.steps() - first, "a slice must lie inside its input");
            return new Shape(input.features(), steps);
        }
    }

    /** Its inputs one after another in time. Stored models have it where new ones have {@link Each}. */
    @JsonTypeName("join")
    record Join(int parts) implements Layer {
        public Join {
            require(parts > 0, "a join needs an input");
        }

        @Override
        public int arity() {
            return parts;
        }

        @Override
        public Shape output(Shape input) {
            return new Shape(input.features(), parts * input.steps());
        }
    }

    /** The features of its inputs, one after another. */
    @JsonTypeName("stack")
    record Stack(int parts) implements Layer {
        public Stack {
            require(parts > 0, "a stack needs an input");
        }

        @Override
        public int arity() {
            return parts;
        }

        @Override
        public Shape output(List<Shape> inputs) {
            require(inputs.stream().map(Shape::steps).distinct().count() == 1, "a stack needs inputs of one length");
            return new Shape(
                    inputs.stream().mapToInt(Shape::features).sum(),
                    inputs.get(0).steps());
        }
    }

    /** Reads each step's features as {@code [feature][size]}, and lays those patches out in time. */
    @JsonTypeName("unpatch")
    record Unpatch(int size) implements Layer {
        @Override
        public Shape output(Shape input) {
            require(size > 0 && input.features() % size == 0, "the patch size must divide the features evenly");
            return new Shape(input.features() / size, input.steps() * size);
        }
    }

    /** Passes its input on unchanged, and no gradient back. */
    @JsonTypeName("stop_gradient")
    record StopGradient() implements Layer {}

    /** Inverted dropout; outside training it changes nothing. */
    @JsonTypeName("dropout")
    record Dropout(double rate) implements Layer {
        public Dropout {
            require(rate >= 0 && rate < 1, "a dropout rate is at least 0 and below 1");
        }
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
