package org.sagaimu.deploy.internal.onnx;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.sagaimu.nn.internal.graph.Fourier;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Parameter;
import org.sagaimu.nn.internal.graph.Pooling;
import org.sagaimu.nn.internal.graph.Shape;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.graph.Tiles;

/** Each layer in ONNX's standard operators. Values are {@code [batch][feature][time]}. */
record OnnxLayers(OnnxGraph onnx, Map<String, Tensor> tensors) {
    private static final int FEATURES = 1;
    private static final int TIME = 2;

    /** The only output of a graph. */
    String translate(Graph graph, String input) {
        Map<Node, String> values = new HashMap<>();
        for (Node node : graph.nodes()) {
            values.put(
                    node,
                    node.inputs().isEmpty()
                            ? input
                            : apply(
                                    node,
                                    node.inputs().stream().map(values::get).toArray(String[]::new)));
        }
        return Objects.requireNonNull(values.get(graph.onlyOutput()));
    }

    private String apply(Node node, String[] inputs) {
        Layer layer = node.layer();
        Shape in = node.inputs().get(0).shape();
        String x = inputs[0];
        if (layer instanceof Layer.Linear dense) {
            return convolution(dense.asConvolution(), node, x);
        } else if (layer instanceof Layer.Convolution convolution) {
            return convolution(convolution, node, x);
        } else if (layer instanceof Layer.LayerNorm norm) {
            return scale(node, standardise(x, FEATURES, norm.epsilon()));
        } else if (layer instanceof Layer.GroupNorm norm) {
            return shaped(
                    standardise(
                            onnx.reshape(x, norm.groups(), in.size() / norm.groups()), TIME, Layer.GroupNorm.EPSILON),
                    in);
        } else if (layer instanceof Layer.Scale) {
            return scale(node, x);
        } else if (layer instanceof Layer.Position) {
            return onnx.apply("Add", x, onnx.transpose(parameter(node, 0, in.steps(), in.features()), 1, 0));
        } else if (layer instanceof Layer.Gru) {
            return recurrent("GRU", node, x, 1, 0, 2);
        } else if (layer instanceof Layer.Lstm) {
            return recurrent("LSTM", node, x, 0, 3, 1, 2);
        } else if (layer instanceof Layer.Each each) {
            return each(each.graph(), in, x);
        } else if (layer instanceof Layer.Attention attention) {
            return attention(attention.heads(), in, inputs);
        } else if (layer instanceof Layer.Add) {
            return onnx.apply("Add", inputs);
        } else if (layer instanceof Layer.Gelu) {
            String twiceBelow = onnx.apply(
                    "Add", onnx.apply("Erf", onnx.apply("Div", x, onnx.number(Math.sqrt(2)))), onnx.number(1));
            return onnx.apply("Mul", onnx.apply("Mul", x, twiceBelow), onnx.number(0.5));
        } else if (layer instanceof Layer.Relu) {
            return onnx.apply("Relu", x);
        } else if (layer instanceof Layer.LeakyRelu) {
            return onnx.call("LeakyRelu", x)
                    .withReal("alpha", Layer.LeakyRelu.SLOPE)
                    .result();
        }
        return rearranged(node, in, inputs);
    }

    /** The layers that pool, rearrange or describe their input. */
    private String rearranged(Node node, Shape in, String[] inputs) {
        Layer layer = node.layer();
        String x = inputs[0];
        if (layer instanceof Layer.Pool pool) {
            return switch (pool.by()) {
                case LAST -> slice(x, in.steps() - 1, 1);
                case MEAN -> onnx.reduce("Mean", x, TIME);
                case MAX -> onnx.reduce("Max", x, TIME);
                case DEVIATION ->
                    onnx.apply(
                            "Sqrt",
                            onnx.apply("Add", meanSquare(centred(x, TIME), TIME), onnx.number(Pooling.EPSILON)));
            };
        } else if (layer instanceof Layer.MaxPool pool) {
            return onnx.call("MaxPool", x)
                    .withList("kernel_shape", pool.size())
                    .withList("strides", pool.size())
                    .result();
        } else if (layer instanceof Layer.Slice slice) {
            return slice(x, slice.first(), slice.steps());
        } else if (layer instanceof Layer.Join || layer instanceof Layer.Stack) {
            return onnx.concat(layer instanceof Layer.Join ? TIME : FEATURES, inputs);
        } else if (layer instanceof Layer.Reshape) {
            return shaped(x, node.shape());
        } else if (layer instanceof Layer.Unpatch unpatch) {
            return shaped(onnx.transpose(onnx.reshape(x, unpatch.size(), in.steps()), 0, 2, 1), node.shape());
        } else if (layer instanceof Layer.FiveFeatures) {
            String least = onnx.reduce("Min", x, TIME);
            String most = onnx.reduce("Max", x, TIME);
            return onnx.concat(
                    FEATURES,
                    onnx.reduce("Mean", x, TIME),
                    meanSquare(centred(x, TIME), TIME),
                    onnx.apply("Sub", most, least),
                    least,
                    most);
        } else if (layer instanceof Layer.GravityFrame frame) {
            return new OnnxFeatures(onnx).gravityFrame(frame, in, x);
        } else if (layer instanceof Layer.Statistics) {
            return new OnnxFeatures(onnx).statistics(in, x);
        } else if (layer instanceof Layer.Asinh asinh) {
            return onnx.apply("Asinh", onnx.apply("Mul", x, onnx.number(asinh.gain())));
        } else if (layer instanceof Layer.Median) {
            return median(in, x);
        } else if (layer instanceof Layer.LogSpectrum spectrum) {
            return shaped(logSpectrum(spectrum, in, x), node.shape());
        } else if (layer instanceof Layer.Dropout || layer instanceof Layer.StopGradient) {
            return x;
        }
        throw new IllegalArgumentException("there is no ONNX for " + layer);
    }

    private String convolution(Layer.Convolution layer, Node node, String x) {
        String weight = parameter(
                node, 0, layer.features(), node.inputs().get(0).shape().features(), layer.kernel());
        return onnx.call("Conv", x, weight, parameter(node, 1, layer.features()))
                .withList("kernel_shape", layer.kernel())
                .withList("strides", layer.stride())
                .withList("dilations", layer.dilation())
                .withList("pads", layer.padding(), layer.padding())
                .result();
    }

    private String scale(Node node, String x) {
        int features = node.shape().features();
        return onnx.apply(
                "Add", onnx.apply("Mul", x, parameter(node, 0, features, 1)), parameter(node, 1, features, 1));
    }

    private String standardise(String x, int axis, double epsilon) {
        String centred = centred(x, axis);
        return onnx.apply(
                "Div", centred, onnx.apply("Sqrt", onnx.apply("Add", meanSquare(centred, axis), onnx.number(epsilon))));
    }

    private String centred(String x, int axis) {
        return onnx.apply("Sub", x, onnx.reduce("Mean", x, axis));
    }

    private String meanSquare(String x, int axis) {
        return onnx.reduce("Mean", onnx.apply("Mul", x, x), axis);
    }

    private String attention(int heads, Shape in, String[] inputs) {
        int width = in.features() / heads;
        String[] byHead = Arrays.stream(inputs)
                .map(input -> onnx.reshape(input, width, in.steps()))
                .toArray(String[]::new);
        String scores = onnx.apply(
                "Div",
                onnx.apply("MatMul", onnx.transpose(byHead[0], 0, 2, 1), byHead[1]),
                onnx.number(Math.sqrt(width)));
        String shares = onnx.call("Softmax", scores).with("axis", 2).result();
        return shaped(onnx.apply("MatMul", byHead[2], onnx.transpose(shares, 0, 2, 1)), in);
    }

    /** ONNX has the gates in another {@code order} than PyTorch. */
    private String recurrent(String operator, Node node, String x, int... order) {
        List<float[]> parts = node.parameters().stream()
                .map(parameter -> {
                    float[] values = values(parameter);
                    FloatBuffer reordered = FloatBuffer.allocate(values.length);
                    Arrays.stream(order)
                            .forEach(gate -> reordered.put(
                                    values, gate * (values.length / order.length), values.length / order.length));
                    return reordered.array();
                })
                .toList();
        int size = node.shape().features();
        int width = order.length * size;
        String name = node.parameters().get(0).name();
        OnnxGraph.Call call = onnx.call(
                        operator,
                        onnx.transpose(x, 2, 0, 1),
                        onnx.floats(name + ".w", parts.get(0), 1, width, parts.get(0).length / width),
                        onnx.floats(name + ".r", parts.get(1), 1, width, size),
                        onnx.floats(
                                name + ".b",
                                FloatBuffer.allocate(2 * width)
                                        .put(parts.get(2))
                                        .put(parts.get(3))
                                        .array(),
                                1,
                                2L * width))
                .with("hidden_size", size);
        String steps = (node.layer() instanceof Layer.Gru ? call.with("linear_before_reset", 1) : call).result();
        return shaped(onnx.transpose(steps, 2, 1, 3, 0), node.shape());
    }

    /** The tiles join the batch. */
    private String each(Graph inner, Shape in, String x) {
        Tiles tiles = new Tiles(in, inner.input());
        Shape tile = tiles.tile();
        Shape one = inner.onlyOutput().shape();
        String batch = shaped(
                onnx.transpose(onnx.reshape(x, tile.features(), tiles.alongTime(), tile.steps()), 0, 2, 1, 3), tile);
        String results = onnx.reshape(translate(inner, batch), tiles.count(), one.features(), one.steps());
        return onnx.reshape(onnx.transpose(results, 0, 2, 1, 3), one.features(), (long) tiles.count() * one.steps());
    }

    /** Of five values it is the median of the last, the larger of two pairs' minima, and the smaller of their maxima. */
    private String median(Shape in, String x) {
        String[] shifted = IntStream.rangeClosed(-2, 2)
                .mapToObj(shift -> onnx.call(
                                "Gather",
                                x,
                                onnx.integers(LongStream.range(0, in.steps())
                                        .map(t -> Math.max(0, Math.min(in.steps() - 1, t + shift)))
                                        .toArray()))
                        .with("axis", TIME)
                        .result())
                .toArray(String[]::new);
        String a =
                onnx.apply("Max", onnx.apply("Min", shifted[0], shifted[1]), onnx.apply("Min", shifted[2], shifted[3]));
        String b =
                onnx.apply("Min", onnx.apply("Max", shifted[0], shifted[1]), onnx.apply("Max", shifted[2], shifted[3]));
        return onnx.apply("Max", onnx.apply("Min", a, b), onnx.apply("Min", onnx.apply("Max", a, b), shifted[4]));
    }

    private String logSpectrum(Layer.LogSpectrum layer, Shape in, String x) {
        String basis = onnx.floats(
                "fourier" + layer.width() * layer.bands() + "of" + in.steps(),
                Fourier.basis(layer, in.steps()),
                in.steps(),
                2L * layer.width() * layer.bands());
        String waves = onnx.reshape(onnx.apply("MatMul", x, basis), layer.group(), layer.bands(), 2L * layer.width());
        String power = onnx.call("ReduceSumSquare", waves)
                .withList("axes", 1, 3)
                .with("keepdims", 0)
                .result();
        String levels = onnx.apply("Log", onnx.apply("Add", power, onnx.number(Layer.LogSpectrum.FLOOR)));
        return layer.relative() ? centred(levels, 1) : levels;
    }

    private String slice(String x, int first, int steps) {
        return onnx.apply("Slice", x, onnx.integers(first), onnx.integers(first + steps), onnx.integers(TIME));
    }

    private String shaped(String x, Shape shape) {
        return onnx.reshape(x, shape.features(), shape.steps());
    }

    private String parameter(Node node, int index, long... dimensions) {
        Parameter parameter = node.parameters().get(index);
        return onnx.floats(parameter.name(), values(parameter), dimensions);
    }

    private float[] values(Parameter parameter) {
        return Objects.requireNonNull(tensors.get(parameter.name())).values();
    }
}
