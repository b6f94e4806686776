package org.sagaimu.nn.internal.graph;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import java.util.List;

/**
 * The closed set of operations that networks are made of. Model files store these records by their type name and
 * components, so neither may change.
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

    /** A convolution over time, with {@code padding} zeros at each end. */
    @JsonTypeName("convolution")
    record Convolution(String name, int features, int kernel, int stride, int padding) implements Layer {
        public Convolution {
            require(kernel > 0 && stride > 0 && padding >= 0, "a convolution needs a positive kernel and stride");
        }

        @Override
        public Shape output(Shape input) {
            int starts = input.steps() + 2 * padding - kernel;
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
            return gainAndBias(name, input);
        }
    }

    /** {@code gamma * x + beta}, feature by feature. */
    @JsonTypeName("scale")
    record Scale(String name) implements Layer {
        @Override
        public List<Parameter> parameters(Shape input) {
            return gainAndBias(name, input);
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

        /** {@code [time][bin][cosine, sine]}, scaled so that a band's squares add up to its share of the variance. */
        public float[] basis(int steps) {
            int bins = width * bands;
            float[] basis = new float[steps * bins * 2];
            for (int i = 0; i < steps * bins; i++) {
                double angle = 2 * Math.PI * (i / bins * (i % bins + 1) % steps) / steps;
                basis[2 * i] = (float) (StrictMath.cos(angle) * Math.sqrt(2) / steps);
                basis[2 * i + 1] = (float) (StrictMath.sin(angle) * Math.sqrt(2) / steps);
            }
            return basis;
        }
    }

    /** Adds a learned vector to each step. They start with unit variance, as PyTorch's embeddings do. */
    @JsonTypeName("position")
    record Position(String name) implements Layer {
        @Override
        public List<Parameter> parameters(Shape input) {
            return List.of(new Parameter(name + ".weight", List.of(input.steps(), input.features()), 0, Math.sqrt(3)));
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

    /** A gated recurrent unit with PyTorch's gate order (reset, update, new) and two biases; gives every step. */
    @JsonTypeName("gru")
    record Gru(String name, int features) implements Layer {
        @Override
        public Shape output(Shape input) {
            return new Shape(features, input.steps());
        }

        @Override
        public List<Parameter> parameters(Shape input) {
            return List.of(
                    Parameter.scaled(name + ".weight_ih", features, 3 * features, input.features()),
                    Parameter.scaled(name + ".weight_hh", features, 3 * features, features),
                    Parameter.scaled(name + ".bias_ih", features, 3 * features),
                    Parameter.scaled(name + ".bias_hh", features, 3 * features));
        }
    }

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

    /** Its inputs one after another in time. */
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

    /** Inverted dropout; outside training it changes nothing. */
    @JsonTypeName("dropout")
    record Dropout(double rate) implements Layer {
        public Dropout {
            require(rate >= 0 && rate < 1, "a dropout rate is at least 0 and below 1");
        }
    }

    private static List<Parameter> gainAndBias(String name, Shape input) {
        return List.of(
                Parameter.constant(name + ".gamma", 1, input.features()),
                Parameter.constant(name + ".beta", 0, input.features()));
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
