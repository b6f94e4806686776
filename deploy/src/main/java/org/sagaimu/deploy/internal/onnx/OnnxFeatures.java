package org.sagaimu.deploy.internal.onnx;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Shape;
import org.sagaimu.nn.internal.graph.StatisticsLayout;

/** The layers that compute handcrafted features, in ONNX's standard operators. Values are {@code [batch][feature][time]}. */
record OnnxFeatures(OnnxGraph onnx) {
    private static final int FEATURES = 1;
    private static final int TIME = 2;
    private static final int AXES = 3;

    String gravityFrame(Layer.GravityFrame layer, Shape in, String x) {
        String acc = slice(x, FEATURES, 0, AXES);
        int radius = Math.min(layer.radius(), in.steps() - 1);
        String smooth = onnx.call("AveragePool", acc)
                .withList("kernel_shape", 2L * radius + 1)
                .withList("pads", radius, radius)
                .result();
        String gravity = norm(smooth);
        String down = onnx.apply("Div", smooth, onnx.apply("Add", gravity, onnx.number(Layer.GravityFrame.EPSILON)));
        List<String> parts = new ArrayList<>();
        for (int first = 0; first < in.features(); first += AXES) {
            String own = slice(x, FEATURES, first, first + AXES);
            String along =
                    onnx.apply("Mul", onnx.reduce("Mean", onnx.apply("Mul", own, down), FEATURES), onnx.number(AXES));
            parts.add(first == 0 ? onnx.apply("Sub", along, gravity) : onnx.apply("Abs", along));
            parts.add(norm(onnx.apply("Sub", own, onnx.apply("Mul", down, along))));
        }
        parts.add(onnx.apply("Sub", norm(acc), gravity));
        parts.add(norm(onnx.apply("Sub", down, mean(down))));
        return onnx.concat(FEATURES, parts.toArray(String[]::new));
    }

    String statistics(Shape in, String x) {
        int steps = in.steps();
        int channels = in.features();
        String centred = onnx.apply("Sub", x, mean(x));
        String deviation = onnx.apply(
                "Sqrt",
                onnx.apply("Add", mean(onnx.apply("Mul", centred, centred)), onnx.number(StatisticsLayout.EPSILON)));
        String z = onnx.apply("Div", centred, deviation);
        String squares = onnx.apply("Mul", z, z);
        List<String> parts = new ArrayList<>(List.of(
                mean(x),
                onnx.apply("Log", deviation),
                quantiles(in, x),
                mean(onnx.apply("Mul", squares, z)),
                onnx.apply("Log", onnx.apply("Add", mean(onnx.apply("Mul", squares, squares)), onnx.number(1)))));
        for (int lag : StatisticsLayout.LAGS) {
            String later = slice(onnx.apply("Pad", z, onnx.integers(0, 0, 0, 0, 0, lag)), TIME, lag, lag + steps);
            parts.add(mean(onnx.apply("Mul", z, later)));
        }
        String all = onnx.apply("Div", onnx.apply("MatMul", z, onnx.transpose(z, 0, 2, 1)), onnx.number(steps));
        long[] upper = LongStream.range(0, (long) channels * channels)
                .filter(i -> i / channels < i % channels)
                .toArray();
        parts.add(gather(onnx.reshape(all, (long) channels * channels, 1), FEATURES, upper));
        return onnx.concat(FEATURES, parts.toArray(String[]::new));
    }

    private String quantiles(Shape in, String x) {
        OnnxGraph.Call sorted = onnx.call("TopK", x, onnx.integers(in.steps())).with("largest", 0);
        sorted.node().addOutput(sorted.result() + "indices");
        long[] ranks =
                Arrays.stream(StatisticsLayout.ranks(in.steps())).asLongStream().toArray();
        return onnx.reshape(
                onnx.transpose(gather(sorted.result(), TIME, ranks), 0, 2, 1), (long) ranks.length * in.features(), 1);
    }

    private String mean(String x) {
        return onnx.reduce("Mean", x, TIME);
    }

    private String norm(String vectors) {
        return onnx.reduce("L2", vectors, FEATURES);
    }

    private String gather(String x, int axis, long... indices) {
        return onnx.call("Gather", x, onnx.integers(indices)).with("axis", axis).result();
    }

    private String slice(String x, int axis, int first, int end) {
        return onnx.apply("Slice", x, onnx.integers(first), onnx.integers(end), onnx.integers(axis));
    }
}
