package org.sagaimu.deploy.internal.onnx;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.deploy.internal.Exportable;
import org.sagaimu.deploy.internal.input.RawInput;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Graph;

/**
 * A model as ONNX, which ONNX Runtime has run.
 *
 * @param difference the largest between its predictions and the engine's
 */
public record OnnxExport(byte[] bytes, float difference) {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** Small, since resampling takes memory for every tap of every sample. */
    private static final int BATCH = 8;

    /**
     * Refuses an export whose predictions on {@code windows} are not the engine's. With a {@code raw} input, the graph
     * takes raw samples, and is checked on samples like those windows.
     */
    public static OnnxExport of(Exportable model, @Nullable RawInput raw, List<float[]> windows, Engine engine) {
        OptionalRuntime.require("--format onnx");
        byte[] bytes = write(model, raw);
        List<float[]> fed = windows;
        List<float[]> meant = windows;
        if (raw != null) {
            List<float[][]> samples = windows.stream().map(raw::samplesLike).toList();
            fed = samples.stream().map(RawInput::interleave).toList();
            meant = samples.stream()
                    .map(some -> raw.window(some, raw.filter().lookback()))
                    .toList();
        }
        float difference = difference(model, run(bytes, fed), model.predictions(meant, engine));
        if (!(difference <= Exportable.TOLERANCE)) {
            throw new BadInputException(
                    "--format onnx",
                    "ONNX Runtime's predictions differ from the model's by " + difference + ", so nothing was written",
                    "Check that the model works on these windows, or check on others with --calibrate");
        }
        return new OnnxExport(bytes, difference);
    }

    private static byte[] write(Exportable model, @Nullable RawInput raw) {
        Graph graph = model.network().graph();
        OnnxGraph onnx = new OnnxGraph();
        String window = raw == null
                ? onnx.input("window", graph.input().features(), graph.input().steps())
                : new OnnxInput(onnx, raw).window();
        String y = new OnnxLayers(onnx, model.network().tensors()).translate(graph, window);
        if (model.classifies()) {
            y = onnx.reduce("Mean", onnx.call("Softmax", y).with("axis", 1).result(), 2);
        }
        int size = graph.onlyOutput().shape().features();
        onnx.output(model.outputName(), onnx.reshape(y, size), size);
        return onnx.encode(metadata(model, raw));
    }

    /** Each value as JSON. */
    private static Map<String, String> metadata(Exportable model, @Nullable RawInput raw) {
        Windowing windowing = model.windowing();
        Map<String, Object> values = new HashMap<>(Map.of(
                "classes", model.classes(),
                "channels", windowing.channels(),
                "units", model.units(),
                "axes", model.axes(),
                "rate_hz", windowing.rateHz(),
                "window", windowing.length(),
                "stride", windowing.stride()));
        if (raw != null) {
            values.putAll(Map.of(
                    "input_rate_hz", raw.rateHz(),
                    "input_units", raw.units(),
                    "input_axes", raw.axes(),
                    "input_samples", raw.filteredSamples(),
                    "input_margin", raw.filter().lookback()));
        }
        model.decoding().ifPresent(decoding -> values.putAll(decoding.metadata()));
        return values.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey,
                        entry -> JSON.valueToTree(entry.getValue()).toString()));
    }

    /** The outputs, one after another. */
    private static float[] run(byte[] bytes, List<float[]> inputs) {
        try (OnnxSession session = new OnnxSession(bytes)) {
            long[] shape = session.inputShape();
            List<float[]> outputs = new ArrayList<>();
            for (int first = 0; first < inputs.size(); first += BATCH) {
                List<float[]> batch = inputs.subList(first, Math.min(inputs.size(), first + BATCH));
                outputs.add(session.run(joined(batch), batch.size(), shape[1], shape[2])
                        .get(0)
                        .values());
            }
            return joined(outputs);
        }
    }

    private static float[] joined(List<float[]> parts) {
        FloatBuffer all = FloatBuffer.allocate(
                parts.stream().mapToInt(part -> part.length).sum());
        parts.forEach(all::put);
        return all.array();
    }

    private static float difference(Exportable model, float[] found, float[][] expected) {
        float difference = 0;
        float largest = 1;
        for (int i = 0; i < found.length; i++) {
            float wanted = expected[i / expected[0].length][i % expected[0].length];
            difference = Math.max(difference, Math.abs(found[i] - wanted));
            largest = Math.max(largest, Math.abs(wanted));
        }
        return model.classifies() ? difference : difference / largest;
    }
}
