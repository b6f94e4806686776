package org.sagaimu.benchmarks;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;

/** The results as a Markdown table and as one line of JSON. */
record Report(Options options, List<Result> results) {
    String table() {
        StringJoiner lines = new StringJoiner("\n");
        lines.add(format(
                "Threads: %d. Java %s, %s %s. Times are medians over laps, for %d windows, for the default recipe's %d, or for one.\n",
                options.threads(),
                System.getProperty("java.version"),
                System.getProperty("os.name"),
                System.getProperty("os.arch"),
                Workload.PRETRAIN.windows(),
                Workload.DEFAULT.windows()));
        lines.add("| workload | contestant | ms | range | windows/s | GFLOP/s | time over Saga's | heap bytes |");
        lines.add("|---|---|--:|--:|--:|--:|--:|--:|");
        results.forEach(result -> lines.add(row(result)));
        return lines.toString();
    }

    private String row(Result result) {
        Entrant entrant = result.entrant();
        String title = entrant == Entrant.SAGA ? options.held().title() : entrant.title();
        return format(
                "| %s | %s | %.2f | %.2f to %.2f | %,.0f | %.1f | %.2f | %s |",
                result.workload().title(),
                result.setting().isEmpty() ? title : title + " (" + result.setting() + ")",
                result.milliseconds(),
                result.fastest(),
                result.slowest(),
                result.windowsPerSecond(),
                result.gigaflops(),
                ratio(result.workload(), entrant, Entrant.SAGA).orElseThrow(),
                entrant.isSaga() ? format("%,.0f", result.bytes()) : "");
    }

    /** A figure is left out if one of its rows was not run. */
    String json() {
        StringJoiner fields = new StringJoiner(", ", "{", "}");
        for (Workload workload : Workload.values()) {
            Optional<Result> ours = find(workload, Entrant.SAGA);
            String key = workload.key();
            add(fields, key + "_vs_libtorch", ratio(workload, Entrant.LIBTORCH, Entrant.SAGA));
            add(fields, key + "_vs_onnx_runtime", ratio(workload, Entrant.ONNX_RUNTIME, Entrant.SAGA));
            add(fields, key + "_vs_samediff", ratio(workload, Entrant.SAMEDIFF, Entrant.SAGA));
            add(fields, key + "_avx2_vs_libtorch", ratio(workload, Entrant.LIBTORCH, Entrant.SAGA_AVX2));
            add(fields, key + "_128_bit_vs_libtorch", ratio(workload, Entrant.LIBTORCH, Entrant.SAGA_128_BIT));
            add(fields, key + "_share_of_peak", ratio(workload, Entrant.PEAK, Entrant.SAGA));
            add(fields, key + "_thread_scaling", ratio(workload, Entrant.SAGA_ONE_THREAD, Entrant.SAGA));
            add(fields, key + "_ms", ours.map(Result::milliseconds));
            add(fields, key + "_windows_per_s", ours.map(Result::windowsPerSecond));
            add(fields, key + "_bytes_per_step", ours.map(Result::bytes));
        }
        return fields.add("\"threads\": " + options.threads()).toString();
    }

    private static void add(StringJoiner fields, String name, Optional<Double> figure) {
        figure.ifPresent(value -> fields.add(format("\"%s\": %.3f", name, value)));
    }

    private Optional<Double> ratio(Workload workload, Entrant theirs, Entrant ours) {
        return find(workload, theirs)
                .flatMap(above -> find(workload, ours).map(below -> above.milliseconds() / below.milliseconds()));
    }

    private Optional<Result> find(Workload workload, Entrant entrant) {
        return results.stream()
                .filter(result -> result.workload() == workload && result.entrant() == entrant)
                .findFirst();
    }

    private static String format(String template, Object... values) {
        return String.format(Locale.ROOT, template, values);
    }
}
