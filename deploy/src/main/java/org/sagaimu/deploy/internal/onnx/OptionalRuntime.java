package org.sagaimu.deploy.internal.onnx;

import org.sagaimu.data.BadInputException;

/** A project that depends on Saga has ONNX Runtime only if it adds it. */
final class OptionalRuntime {
    private OptionalRuntime() {}

    static void require(String place) {
        if (OptionalRuntime.class.getResource("/ai/onnxruntime/OrtSession.class") == null) {
            throw new BadInputException(
                    place,
                    "ONNX Runtime is not on the class path",
                    "Use the full release archive, or in a Java program add the dependency com.microsoft.onnxruntime:onnxruntime");
        }
    }
}
