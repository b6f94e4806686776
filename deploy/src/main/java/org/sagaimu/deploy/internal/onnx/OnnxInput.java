package org.sagaimu.deploy.internal.onnx;

import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.deploy.internal.input.PolyphaseFilter;
import org.sagaimu.deploy.internal.input.RawInput;

/** The operators that turn raw samples, {@code [batch][time][channel]}, into a window, {@code [batch][channel][time]}. */
record OnnxInput(OnnxGraph onnx, RawInput raw) {
    private static final int CHANNELS = 1;
    private static final int TIME = 2;
    private static final int TAPS = 3;

    /** Declares the graph's input, and returns the window. */
    String window() {
        List<RawInput.Channel> channels = raw.channels();
        String samples = onnx.transpose(onnx.input("samples", raw.filteredSamples(), channels.size()), 0, 2, 1);
        String[] sensors = IntStream.range(0, channels.size() / Sensor.AXES)
                .mapToObj(sensor -> sensor(samples, channels.subList(sensor * Sensor.AXES, (sensor + 1) * Sensor.AXES)))
                .toArray(String[]::new);
        float[] gains =
                floats(channels.stream().mapToDouble(RawInput.Channel::gain).toArray());
        return onnx.apply(
                "Mul", resampled(onnx.concat(CHANNELS, sensors)), onnx.floats("input.gains", gains, gains.length, 1));
    }

    /** One sensor's axes in the model's order. A magnetic field is divided by its norm. */
    private String sensor(String samples, List<RawInput.Channel> axes) {
        String values = gather(
                samples, CHANNELS, indices(axes.size(), axis -> axes.get(axis).source()));
        return axes.get(0).sensor() != Sensor.MAG
                ? values
                : onnx.apply(
                        "Div",
                        values,
                        onnx.apply("Max", onnx.reduce("L2", values, CHANNELS), onnx.number(Float.MIN_NORMAL)));
    }

    /** Gathers the samples under each output's taps as {@code [batch][channel][time][tap]}, and sums them by weight. */
    private String resampled(String samples) {
        PolyphaseFilter filter = raw.filter();
        int length = raw.windowing().length();
        String under = onnx.apply(
                "Add", onnx.reshape(indices(length, filter::position), 1), indices(filter.taps(), tap -> tap));
        String table = onnx.floats("input.filter", floats(filter.table()), filter.weights().length, filter.taps());
        String products =
                onnx.apply("Mul", gather(samples, TIME, under), gather(table, 0, indices(length, filter::phase)));
        return onnx.call("ReduceSum", products, onnx.integers(TAPS))
                .with("keepdims", 0)
                .result();
    }

    private static float[] floats(double[] values) {
        float[] floats = new float[values.length];
        IntStream.range(0, values.length).forEach(i -> floats[i] = (float) values[i]);
        return floats;
    }

    private String indices(int count, IntUnaryOperator index) {
        return onnx.integers(IntStream.range(0, count).map(index).asLongStream().toArray());
    }

    private String gather(String x, int axis, String indices) {
        return onnx.call("Gather", x, indices).with("axis", axis).result();
    }
}
