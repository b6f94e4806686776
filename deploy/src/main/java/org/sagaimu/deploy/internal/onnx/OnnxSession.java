package org.sagaimu.deploy.internal.onnx;

import java.lang.reflect.InvocationTargetException;
import java.nio.file.Path;
import java.util.List;
import org.sagaimu.nn.internal.graph.Tensor;

/** A model of one input in ONNX Runtime. Its errors become {@link IllegalArgumentException}s. */
final class OnnxSession implements AutoCloseable {
    interface Binding {
        long[] inputShape();

        List<Tensor> run(float[] input, long... shape);

        void close();
    }

    private final Binding binding;

    OnnxSession(byte[] model) {
        binding = bind(byte[].class, model);
    }

    /** A model that is opened by its path finds its external data. */
    OnnxSession(Path model) {
        binding = bind(Path.class, model);
    }

    /** By name, so that this class compiles without ONNX Runtime. {@link OptionalRuntime} checks that it is there. */
    private static <T> Binding bind(Class<T> type, T model) {
        try {
            return Class.forName(OnnxSession.class.getPackageName() + ".OrtBinding")
                    .asSubclass(Binding.class)
                    .getDeclaredConstructor(type)
                    .newInstance(model);
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("Saga was built without ONNX Runtime", e);
        }
    }

    /** A free dimension is negative. */
    long[] inputShape() {
        return binding.inputShape();
    }

    /** The outputs, in their order. */
    List<Tensor> run(float[] input, long... shape) {
        return binding.run(input, shape);
    }

    @Override
    public void close() {
        binding.close();
    }
}
