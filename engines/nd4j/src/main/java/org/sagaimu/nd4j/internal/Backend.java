package org.sagaimu.nd4j.internal;

import java.util.ArrayList;
import java.util.List;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.nativeblas.NativeOpsHolder;

/** Starts ND4J, or says what keeps it from starting. */
final class Backend {
    private static final String CUDA_BACKEND = "org/nd4j/linalg/jcublas/JCublasBackend.class";

    private Backend() {}

    static void start(int threads) {
        // JavaCPP caps native memory at a multiple of the Java heap, though the two are unrelated here.
        System.getProperties().putIfAbsent("org.bytedeco.javacpp.maxbytes", "0");
        System.getProperties().putIfAbsent("org.bytedeco.javacpp.maxphysicalbytes", "0");
        List<String> printed = new ArrayList<>();
        try {
            OutputCapture.divert(
                    () -> {
                        useThreads(threads);
                        KnownAnswers.checkOnce();
                    },
                    printed::add);
        } catch (BackendUnavailableException wrongAnswer) {
            throw wrongAnswer;
        } catch (LinkageError | RuntimeException failure) {
            // The CUDA backend prints the real cause, and then throws as if it were not installed.
            String reason = printed.stream()
                    .filter(line -> !line.startsWith("Warning:"))
                    .findFirst()
                    .orElseGet(() -> rootCause(failure));
            throw new BackendUnavailableException(explain(reason), failure);
        }
    }

    private static void useThreads(int threads) {
        Nd4j.getEnvironment().setMaxThreads(threads);
        Nd4j.getEnvironment().setMaxMasterThreads(threads);
        NativeOpsHolder.getInstance().getDeviceNativeOps().setOmpNumThreads(threads);
        Nd4j.factory().blas().setMaxThreads(threads);
    }

    private static String explain(String reason) {
        if (Backend.class.getClassLoader().getResource(CUDA_BACKEND) != null) {
            return "ND4J found no CUDA device that it can use. Install an NVIDIA driver and CUDA 11.6, or build without"
                    + " -Pcuda, or use --engine cpu. ND4J said: " + reason;
        }
        return "ND4J's native library does not load on " + System.getProperty("os.name") + " "
                + System.getProperty("os.arch")
                + ". Build Saga on this machine, which under Linux needs glibc 2.29 or later, or use --engine cpu. ND4J said: "
                + reason;
    }

    private static String rootCause(Throwable failure) {
        Throwable cause = failure.getCause();
        return cause == null ? failure.toString().lines().findFirst().orElseThrow() : rootCause(cause);
    }
}
