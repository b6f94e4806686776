package org.sagaimu.deploy.internal.c;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sagaimu.deploy.internal.Exportable;
import org.sagaimu.nn.internal.graph.Fourier;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Pooling;
import org.sagaimu.nn.internal.graph.Shape;
import org.sagaimu.nn.internal.graph.StatisticsLayout;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.graph.Tiles;

/** A network as calls of the float kernels. A nested graph is a function of its own, with its own arena. */
final class FloatProgram {
    private final CSource source;
    private final Map<String, Tensor> tensors;
    private final boolean byteWeights;
    private int graphs;
    private int scratch;

    private FloatProgram(CSource source, Network network, boolean byteWeights) {
        this.source = source;
        this.byteWeights = byteWeights;
        tensors = network.tensors();
    }

    static void write(CSource source, Exportable model, boolean byteWeights) {
        Stream.of(byteWeights ? "byte_weights.c" : "float_weights.c", "float.c", "classify.c")
                .map(CText::resource)
                .forEach(source::library);
        FloatProgram program = new FloatProgram(source, model.network(), byteWeights);
        Shape out = model.network().graph().onlyOutput().shape();
        String forward = program.function(model.network().graph()) + "(window)";
        source.function(
                "int saga_predict(const float *window, float *output)",
                model.classifies()
                        ? List.of("return " + CSource.call("classify", forward, "output", out.features(), out.steps()))
                        : List.of(CSource.call("copy_block", forward, 1, "output", 1, out.features(), 1), "return 0;"));
        if (program.scratch > 0) {
            source.buffer("scratch", "float", Float.BYTES, program.scratch);
        }
    }

    /** Writes a function that returns where it left the graph's output, and returns its name. */
    private String function(Graph graph) {
        String name = "network" + graphs++;
        List<Node> nodes = graph.nodes().subList(1, graph.nodes().size());
        Arena arena = new Arena(nodes.stream()
                .map(node -> new Arena.Use(node.inputs(), node, worksInPlace(node.layer())))
                .toList());
        Function<Node, String> place = node -> node.inputs().isEmpty() ? "x" : "a + " + arena.offset(node);
        List<String> lines = new ArrayList<>(List.of("float *const a = " + name + "_arena;"));
        for (Node node : nodes) {
            lines.add(statement(node, node.inputs().stream().map(place).toList(), place.apply(node)));
        }
        lines.add("return " + place.apply(graph.onlyOutput()) + ";");
        source.buffer(name + "_arena", "float", Float.BYTES, arena.size());
        source.function("static const float *" + name + "(const float *x)", lines);
        return name;
    }

    private static boolean worksInPlace(Layer layer) {
        return Stream.of(
                        Layer.Relu.class,
                        Layer.LeakyRelu.class,
                        Layer.Gelu.class,
                        Layer.Asinh.class,
                        Layer.Add.class,
                        Layer.Scale.class,
                        Layer.LayerNorm.class,
                        Layer.Position.class,
                        Layer.Reshape.class,
                        Layer.StopGradient.class,
                        Layer.Dropout.class)
                .anyMatch(type -> type.isInstance(layer));
    }

    private String statement(Node node, List<String> inputs, String y) {
        Layer layer = node.layer();
        Shape in = node.inputs().get(0).shape();
        int features = node.shape().features();
        String x = inputs.get(0);
        if (layer instanceof Layer.Linear dense) {
            return CSource.call(
                    "dense", x, y, matrix(node, 0), vector(node, 1), in.features(), dense.features(), in.steps());
        } else if (layer instanceof Layer.Convolution own) {
            return CSource.call(
                    "convolve",
                    x,
                    y,
                    matrix(node, 0),
                    vector(node, 1),
                    in.features(),
                    in.steps(),
                    features,
                    node.shape().steps(),
                    own.kernel(),
                    own.stride(),
                    own.padding(),
                    own.dilation());
        } else if (layer instanceof Layer.LayerNorm norm) {
            return CSource.call(
                    "layer_norm", x, y, vector(node, 0), vector(node, 1), features, in.steps(), CText.real((float)
                            norm.epsilon()));
        } else if (layer instanceof Layer.GroupNorm norm) {
            return CSource.call("group_norm", x, y, norm.groups(), in.size() / norm.groups(), CText.real((float)
                    Layer.GroupNorm.EPSILON));
        } else if (layer instanceof Layer.Scale) {
            return CSource.call("scale", x, y, vector(node, 0), vector(node, 1), features, in.steps());
        } else if (layer instanceof Layer.Position) {
            return CSource.call("add_positions", x, y, matrix(node, 0), features, in.steps());
        } else if (layer instanceof Layer.Gru || layer instanceof Layer.Lstm) {
            return CSource.call(
                    layer instanceof Layer.Gru ? "gru" : "lstm",
                    x,
                    y,
                    scratch(features),
                    matrix(node, 0),
                    matrix(node, 1),
                    vector(node, 2),
                    vector(node, 3),
                    in.features(),
                    features,
                    in.steps());
        } else if (layer instanceof Layer.Attention attention) {
            return CSource.call(
                    "attend",
                    x,
                    inputs.get(1),
                    inputs.get(2),
                    y,
                    scratch(in.steps()),
                    attention.heads(),
                    features / attention.heads(),
                    in.steps());
        } else if (layer instanceof Layer.Each each) {
            return each(each.graph(), node, x, y);
        } else if (layer instanceof Layer.Add) {
            return CSource.call("add", x, inputs.get(1), y, in.size());
        } else if (layer instanceof Layer.Gelu) {
            return CSource.call("gelu", x, y, in.size());
        } else if (layer instanceof Layer.Relu || layer instanceof Layer.LeakyRelu) {
            return CSource.call(
                    "rectify", x, y, in.size(), CText.real(layer instanceof Layer.Relu ? 0 : Layer.LeakyRelu.SLOPE));
        }
        return features(node, inputs, y);
    }

    /** The layers that compute handcrafted features. */
    private String features(Node node, List<String> inputs, String y) {
        Layer layer = node.layer();
        Shape in = node.inputs().get(0).shape();
        String x = inputs.get(0);
        if (layer instanceof Layer.Asinh asinh) {
            return CSource.call("compress", x, y, in.size(), CText.real((float) asinh.gain()));
        } else if (layer instanceof Layer.GravityFrame frame) {
            return CSource.call(
                    "gravity_frame",
                    x,
                    y,
                    scratch(3 * in.steps()),
                    in.features() / 3,
                    in.steps(),
                    frame.radius(),
                    CText.real(Layer.GravityFrame.EPSILON));
        } else if (layer instanceof Layer.Statistics) {
            return CSource.call(
                    "statistics",
                    x,
                    y,
                    scratch(in.steps()),
                    integers(
                            "ranks" + in.steps(),
                            Arrays.stream(StatisticsLayout.ranks(in.steps()))
                                    .boxed()
                                    .toList()),
                    integers("lags", StatisticsLayout.LAGS),
                    in.features(),
                    in.steps(),
                    CText.real(StatisticsLayout.EPSILON));
        }
        return rearranged(node, inputs, y);
    }

    private String integers(String name, List<Integer> values) {
        return source.constant(name, "int", Integer.BYTES, () -> values.stream().map(String::valueOf));
    }

    /** The layers that pool, rearrange or describe their input. */
    private String rearranged(Node node, List<String> inputs, String y) {
        Layer layer = node.layer();
        Shape in = node.inputs().get(0).shape();
        Shape out = node.shape();
        String x = inputs.get(0);
        if (layer instanceof Layer.Pool pool) {
            return switch (pool.by()) {
                case LAST ->
                    CSource.call("copy_block", x + " + " + (in.steps() - 1), in.steps(), y, 1, in.features(), 1);
                case MEAN -> CSource.call("pool_mean", x, y, in.features(), in.steps());
                case MAX -> CSource.call("pool_max", x, y, in.features(), in.steps(), in.steps());
                case DEVIATION ->
                    CSource.call(
                            "pool_deviation", x, y, in.features(), in.steps(), CText.real((float) Pooling.EPSILON));
            };
        } else if (layer instanceof Layer.MaxPool pool) {
            return CSource.call("pool_max", x, y, in.features(), in.steps(), pool.size());
        } else if (layer instanceof Layer.Slice slice) {
            return CSource.call(
                    "copy_block", x + " + " + slice.first(), in.steps(), y, out.steps(), out.features(), out.steps());
        } else if (layer instanceof Layer.Join
                || layer instanceof Layer.Stack
                || layer instanceof Layer.Reshape
                || layer instanceof Layer.StopGradient
                || layer instanceof Layer.Dropout) {
            return joined(node, inputs, y);
        } else if (layer instanceof Layer.Unpatch unpatch) {
            return CSource.call("unpatch", x, y, in.features(), in.steps(), unpatch.size());
        } else if (layer instanceof Layer.FiveFeatures) {
            return CSource.call("five_features", x, y, in.features(), in.steps());
        } else if (layer instanceof Layer.Median) {
            return CSource.call("median_of_five", x, y, in.features(), in.steps());
        } else if (layer instanceof Layer.LogSpectrum own) {
            return CSource.call(
                    "log_spectrum",
                    x,
                    y,
                    source.reals("circle" + in.steps(), Fourier.circle(in.steps())),
                    in.features() / own.group(),
                    own.group(),
                    in.steps(),
                    own.bands(),
                    own.width(),
                    own.relative() ? 1 : 0,
                    CText.real((float) Layer.LogSpectrum.FLOOR));
        }
        throw new IllegalArgumentException("there is no C for " + layer);
    }

    private static String joined(Node node, List<String> inputs, String y) {
        boolean inTime = node.layer() instanceof Layer.Join;
        List<String> copies = new ArrayList<>();
        for (int part = 0, at = 0; part < inputs.size(); part++) {
            Shape in = node.inputs().get(part).shape();
            copies.add(CSource.call(
                    "copy_block",
                    inputs.get(part),
                    in.steps(),
                    y + " + " + at,
                    inTime ? node.shape().steps() : in.steps(),
                    in.features(),
                    in.steps()));
            at += inTime ? in.steps() : in.size();
        }
        return String.join("\n", copies);
    }

    private String each(Graph inner, Node node, String x, String y) {
        Tiles tiles = new Tiles(node.inputs().get(0).shape(), inner.input());
        Shape tile = tiles.tile();
        Shape one = inner.onlyOutput().shape();
        String name = function(inner);
        source.buffer(name + "_input", "float", Float.BYTES, tile.size());
        String corner = x + " + i / " + tiles.alongTime() + " * "
                + tile.features() * tiles.whole().steps() + " + i % " + tiles.alongTime() + " * " + tile.steps();
        return "for (int i = 0; i < " + tiles.count() + "; i++) {\n    "
                + CSource.call(
                        "copy_block",
                        corner,
                        tiles.whole().steps(),
                        name + "_input",
                        tile.steps(),
                        tile.features(),
                        tile.steps())
                + "\n    "
                + CSource.call(
                        "copy_block",
                        name + "(" + name + "_input)",
                        one.steps(),
                        y + " + i * " + one.steps(),
                        node.shape().steps(),
                        one.features(),
                        one.steps())
                + "\n}";
    }

    private String scratch(int size) {
        scratch = Math.max(scratch, size);
        return "scratch";
    }

    private String vector(Node node, int index) {
        return source.reals(
                node.parameters().get(index).name(), tensor(node, index).values());
    }

    private String matrix(Node node, int index) {
        if (!byteWeights) {
            return vector(node, index);
        }
        String name = node.parameters().get(index).name();
        ByteMatrix matrix = ByteMatrix.of(tensor(node, index));
        return "(matrix){" + source.constant(name, "int8_t", 1, () -> CText.integers(matrix.values())) + ", "
                + source.reals(name + ".scales", matrix.scales()) + "}";
    }

    private Tensor tensor(Node node, int index) {
        return Objects.requireNonNull(tensors.get(node.parameters().get(index).name()));
    }
}
