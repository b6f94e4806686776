package org.sagaimu.deploy.internal.onnx;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.Map;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.deploy.internal.Exportable;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Shape;

/**
 * A model as ONNX, which ONNX Runtime has run.
 *
 * @param difference the largest between its predictions and the engine's
 */
public record OnnxExport(byte[] bytes, float difference) {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** Refuses an export whose predictions on {@code windows} are not the engine's. */
    public static OnnxExport of(Exportable model, List<float[]> windows, Engine engine) {
        OptionalRuntime.require("--format onnx");
        byte[] bytes = write(model);
        float difference = difference(
                model, run(bytes, model.network().graph().input(), windows), model.predictions(windows, engine));
        if (!(difference <= Exportable.TOLERANCE)) {
            throw new BadInputException(
                    "--format onnx",
                    "ONNX Runtime's answers differ from the model's by " + difference + ", so nothing was written",
                    "Check that the model works on these windows, or check on others with --calibrate");
        }
        return new OnnxExport(bytes, difference);
    }

    private static byte[] write(Exportable model) {
        Graph graph = model.network().graph();
        OnnxGraph onnx = new OnnxGraph();
        String y = new OnnxLayers(onnx, model.network().tensors())
                .translate(
                        graph,
                        onnx.input(
                                "window",
                                graph.input().features(),
                                graph.input().steps()));
        if (model.classifies()) {
            y = onnx.reduce("Mean", onnx.call("Softmax", y).with("axis", 1).result(), 2);
        }
        int size = graph.onlyOutput().shape().features();
        onnx.output(model.outputName(), onnx.reshape(y, size), size);
        Windowing windowing = model.windowing();
        return onnx.encode(Map.of(
                "classes",
                json(model.classes()),
                "channels",
                json(windowing.channels()),
                "units",
                json(model.units()),
                "rate_hz",
                json(windowing.rateHz()),
                "window",
                json(windowing.length()),
                "stride",
                json(windowing.stride())));
    }

    private static String json(Object value) {
        return JSON.valueToTree(value).toString();
    }

    /** Runs all windows as one batch. */
    private static float[] run(byte[] bytes, Shape shape, List<float[]> windows) {
        FloatBuffer batch = FloatBuffer.allocate(windows.size() * shape.size());
        windows.forEach(batch::put);
        try (OnnxSession session = new OnnxSession(bytes)) {
            return session.run(batch.array(), windows.size(), shape.features(), shape.steps())
                    .get(0)
                    .values();
        }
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
