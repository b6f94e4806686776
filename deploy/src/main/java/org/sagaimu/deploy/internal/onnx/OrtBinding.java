package org.sagaimu.deploy.internal.onnx;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.TensorInfo;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sagaimu.nn.internal.graph.Tensor;

/** The only class that names ONNX Runtime's. A build with -Dno.onnx leaves it out, and so need not download that. */
final class OrtBinding implements OnnxSession.Binding {
    private final OrtEnvironment environment;
    private final OrtSession session;

    private interface Loader {
        OrtSession load(OrtEnvironment environment, OrtSession.SessionOptions options) throws OrtException;
    }

    OrtBinding(byte[] model) {
        this((environment, options) -> environment.createSession(model, options));
    }

    OrtBinding(Path model) {
        this((environment, options) -> environment.createSession(model.toString(), options));
    }

    private OrtBinding(Loader loader) {
        environment = OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
        try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
            environment.setTelemetry(false);
            session = loader.load(environment, options);
        } catch (OrtException e) {
            throw complaint(e);
        }
    }

    @Override
    public long[] inputShape() {
        try {
            return session.getInputInfo().values().stream()
                    .map(input -> input.getInfo() instanceof TensorInfo tensor ? tensor.getShape() : new long[0])
                    .findFirst()
                    .orElse(new long[0]);
        } catch (OrtException e) {
            throw complaint(e);
        }
    }

    @Override
    public List<Tensor> run(float[] input, long... shape) {
        try (OnnxTensor given = OnnxTensor.createTensor(environment, FloatBuffer.wrap(input), shape);
                OrtSession.Result result =
                        session.run(Map.of(session.getInputNames().iterator().next(), given))) {
            return IntStream.range(0, result.size())
                    .mapToObj(result::get)
                    .map(value -> {
                        if (!(value instanceof OnnxTensor tensor) || tensor.getFloatBuffer() == null) {
                            throw new IllegalArgumentException("an output is no tensor of floats");
                        }
                        return new Tensor(
                                Arrays.stream(tensor.getInfo().getShape())
                                        .mapToObj(Math::toIntExact)
                                        .toList(),
                                tensor.getFloatBuffer().array());
                    })
                    .toList();
        } catch (OrtException e) {
            throw complaint(e);
        }
    }

    @Override
    public void close() {
        try {
            session.close();
        } catch (OrtException e) {
            throw complaint(e);
        }
    }

    private static IllegalArgumentException complaint(OrtException e) {
        return new IllegalArgumentException(String.valueOf(e.getMessage()).replaceAll("\\s+", " "), e);
    }
}
