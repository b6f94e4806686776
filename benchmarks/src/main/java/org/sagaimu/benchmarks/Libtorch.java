package org.sagaimu.benchmarks;

import ai.djl.engine.Engine;
import ai.djl.pytorch.jni.JniUtils;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.sagaimu.benchmarks.Contestant.Setting;

/** libtorch through DJL, free to choose its batch size, its form of attention or convolution and, for one window, its threads. */
final class Libtorch implements Contestant {
    /** By default glibc hands each large tensor back to the system, and the next step pays to fault it in again. */
    static final Map<String, String> ENVIRONMENT = Map.of(
            "MALLOC_TRIM_THRESHOLD_", "4000000000",
            "MALLOC_MMAP_THRESHOLD_", "1000000000",
            "MALLOC_TOP_PAD_", "268435456",
            "MALLOC_ARENA_MAX", "1",
            "DJL_OFFLINE", "true",
            "OPT_OUT_TRACKING", "true");

    /** Its own kernels, oneDNN's and MKL's each have a limit. */
    static final Map<String, String> HELD_TO_AVX2 =
            Map.of("ATEN_CPU_CAPABILITY", "avx2", "ONEDNN_MAX_CPU_ISA", "AVX2", "MKL_ENABLE_INSTRUCTIONS", "AVX2");

    private final int threads;

    Libtorch(int threads) {
        this.threads = threads;
        Engine.getEngine("PyTorch");
        // The profiling optimiser finds nothing to gain in these scripts, and its first runs would mislead the trials.
        JniUtils.setGraphExecutorOptimize(false);
    }

    @Override
    public List<Setting> settings(Workload workload) {
        Job job = workload.job();
        List<Setting> settings = new ArrayList<>();
        for (int windows : batchSizes(workload)) {
            settings.addAll(forms("batch " + windows, workload, job, windows, threads));
        }
        if (workload == Workload.LATENCY && threads > 1) {
            settings.addAll(forms("1 thread", workload, job, 1, 1));
        }
        return settings;
    }

    /** Recurrent layers gain from larger batches; attention loses once it leaves cache. */
    private static List<Integer> batchSizes(Workload workload) {
        return switch (workload) {
            case PRETRAIN, EGOCHARM -> List.of(workload.windows(), 16, 64);
            case FINETUNE, INFERENCE -> List.of(workload.windows(), 64, 128, 256);
            case DEFAULT -> List.of(workload.windows(), 2 * workload.windows());
            case LATENCY, PREDICTOR -> List.of(workload.windows());
        };
    }

    private static List<Setting> forms(String name, Workload workload, Job job, int windows, int threads) {
        if (workload == Workload.DEFAULT) {
            // With the channels first, it is a little slower here, and its loss differs in the fourth digit.
            return List.of(new Setting(name, new LibtorchTask(job, windows, threads, true)));
        }
        boolean convolves = workload == Workload.EGOCHARM;
        return List.of(
                new Setting(
                        name + (convolves ? ", channels last" : ", fused attention"),
                        new LibtorchTask(job, windows, threads, true)),
                new Setting(
                        name + (convolves ? ", channels first" : ", plain attention"),
                        new LibtorchTask(job, windows, threads, false)));
    }
}
