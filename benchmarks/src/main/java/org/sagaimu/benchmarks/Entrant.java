package org.sagaimu.benchmarks;

import java.util.List;
import java.util.Map;
import org.sagaimu.cpu.internal.CpuEngine;
import org.sagaimu.nd4j.internal.Nd4jEngine;

/** The rows of the table: a contestant, and how the process that it has to itself is started. */
enum Entrant {
    SAGA("Saga"),
    SAGA_ONE_THREAD("Saga, 1 thread"),
    SAGA_AVX2("Saga, held to AVX2"),
    SAGA_128_BIT("Saga, held to 128-bit vectors"),
    LIBTORCH("libtorch"),
    ONNX_RUNTIME("ONNX Runtime"),
    SAMEDIFF("SameDiff"),
    PEAK("multiply-add peak");

    private final String title;

    Entrant(String title) {
        this.title = title;
    }

    String title() {
        return title;
    }

    Contestant contestant(int threads) {
        return switch (this) {
            case SAGA, SAGA_AVX2, SAGA_128_BIT -> new EngineContestant(new CpuEngine(threads));
            case SAGA_ONE_THREAD -> new EngineContestant(new CpuEngine(1));
            case LIBTORCH -> new Libtorch(threads);
            case ONNX_RUNTIME -> new OnnxRuntime(threads);
            case SAMEDIFF -> new EngineContestant(new Nd4jEngine(threads));
            case PEAK -> new Peak(threads);
        };
    }

    /** Whether it is the CPU engine under some limit, or none. */
    boolean isSaga() {
        return this != LIBTORCH && this != ONNX_RUNTIME && this != SAMEDIFF && this != PEAK;
    }

    List<String> jvmFlags() {
        return switch (this) {
            case SAGA_AVX2 -> List.of("-XX:UseAVX=2");
            case SAGA_128_BIT -> List.of("-XX:MaxVectorSize=16");
            default -> List.of();
        };
    }

    /** SameDiff allocates as libtorch does, and gains from the same settings. */
    Map<String, String> environment() {
        return this == LIBTORCH || this == SAMEDIFF ? Libtorch.ENVIRONMENT : Map.of();
    }
}
