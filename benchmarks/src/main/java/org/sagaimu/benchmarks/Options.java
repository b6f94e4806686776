package org.sagaimu.benchmarks;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/**
 * What the command line asks for, and so who runs what for how long.
 *
 * @param held the entrant whose vector limit applies to every row of Saga's, and to libtorch where it has that limit too
 */
record Options(boolean json, boolean quick, int threads, Entrant held, List<Workload> workloads) {
    static final String USAGE = """
            usage: benchmarks/run [--quick] [--json] [--threads N] [--hold avx2|128] [--only WORKLOAD]
              --quick      fewer and shorter laps; no rows for SameDiff or for narrower vectors
              --json       add a last line with the headline figures
              --threads N  for every contestant (default: all processors)
              --hold       keep Saga and libtorch to AVX2, or Saga alone to 128-bit vectors
              --only       pretrain, finetune, inference, latency, egocharm, default or predictor
            """;
    private static final boolean X86 = System.getProperty("os.arch").matches("amd64|x86_64");

    static Options parse(List<String> arguments) {
        boolean json = false;
        boolean quick = false;
        int threads = Runtime.getRuntime().availableProcessors();
        Entrant held = Entrant.SAGA;
        List<Workload> workloads = List.of(Workload.values());
        for (Iterator<String> rest = arguments.iterator(); rest.hasNext(); ) {
            String flag = rest.next();
            switch (flag) {
                case "--json" -> json = true;
                case "--quick" -> quick = true;
                case "--threads" ->
                    threads = Integer.parseInt(value(flag, rest, "[1-9][0-9]{0,3}", "a positive number"));
                case "--hold" -> held = limit(value(flag, rest, "avx2|128", "avx2 or 128"));
                case "--only" -> workloads = only(flag, rest);
                default -> throw new IllegalArgumentException("there is no option " + flag);
            }
        }
        return new Options(json, quick, threads, held, workloads);
    }

    private static String value(String flag, Iterator<String> rest, String pattern, String expected) {
        String value = rest.hasNext() ? rest.next() : "";
        if (!value.matches(pattern)) {
            throw new IllegalArgumentException(flag + " takes " + expected);
        }
        return value;
    }

    private static List<Workload> only(String flag, Iterator<String> rest) {
        List<String> keys = Arrays.stream(Workload.values()).map(Workload::key).toList();
        String key = value(flag, rest, String.join("|", keys), "one of " + keys);
        return List.of(Workload.values()[keys.indexOf(key)]);
    }

    private static Entrant limit(String name) {
        if (name.equals("avx2") && !X86) {
            throw new IllegalArgumentException("only x86 processors have AVX2");
        }
        return name.equals("avx2") ? Entrant.SAGA_AVX2 : Entrant.SAGA_128_BIT;
    }

    boolean enters(Entrant entrant, Workload workload) {
        boolean narrower = workload == Workload.PRETRAIN && !quick && held == Entrant.SAGA;
        return switch (entrant) {
            case SAGA -> true;
            case LIBTORCH -> workload != Workload.PREDICTOR;
            case ONNX_RUNTIME -> workload == Workload.PREDICTOR;
            case SAGA_ONE_THREAD -> threads > 1 && workload.windows() > 1;
            case SAGA_AVX2 -> narrower && X86;
            case SAGA_128_BIT -> narrower;
            case SAMEDIFF -> !quick && workload.compareTo(Workload.LATENCY) <= 0;
            case PEAK -> workload.windows() > 1;
        };
    }

    List<String> jvmFlags(Entrant entrant) {
        List<String> flags = new ArrayList<>(entrant.jvmFlags());
        if (entrant.isSaga() || entrant == Entrant.PEAK) {
            flags.addAll(held.jvmFlags());
        }
        return flags;
    }

    Map<String, String> environment(Entrant entrant) {
        Map<String, String> environment = new HashMap<>(entrant.environment());
        if (entrant == Entrant.LIBTORCH && held == Entrant.SAGA_AVX2) {
            environment.putAll(Libtorch.HELD_TO_AVX2);
        }
        return environment;
    }

    /** SameDiff's laps take seconds, and nothing hangs on its exact time. */
    int laps(Entrant entrant) {
        return entrant == Entrant.SAMEDIFF ? 3 : quick ? 5 : 11;
    }

    Duration lapLength() {
        return Duration.ofMillis(quick ? 200 : 300);
    }

    Runner.Prepare prepare(Entrant entrant, Workload workload) {
        // The JIT and libtorch's allocator need longest on the first workload; the later ones of LIMU-BERT reuse their
        // work.
        boolean first = workload == workloads.get(0);
        long warmUp = entrant.isSaga()
                ? (workload == Workload.DEFAULT
                        ? 10_000
                        : first || workload.compareTo(Workload.LATENCY) > 0 ? 4000 : 1000)
                : (first && entrant == Entrant.LIBTORCH ? 1500 : 300);
        return new Runner.Prepare(workload, quick ? 2 : 3, Duration.ofMillis(warmUp));
    }
}
