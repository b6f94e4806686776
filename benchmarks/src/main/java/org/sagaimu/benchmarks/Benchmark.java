package org.sagaimu.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Gives each entrant a process of its own and lets them run short laps in turn, so that a change in the machine's
 * clock or load falls on all alike. JMH cannot do that: it finishes one benchmark before it starts the next, and it
 * cannot give a fork its own allocator settings.
 */
final class Benchmark {
    private static final double TOLERANCE = 1e-4;

    private Benchmark() {}

    public static void main(String[] arguments) throws IOException {
        if (List.of(arguments).contains("--help")) {
            System.out.print(Options.USAGE);
            return;
        }
        Options options;
        try {
            options = Options.parse(List.of(arguments));
        } catch (IllegalArgumentException wrongCall) {
            System.err.print(wrongCall.getMessage() + "\n" + Options.USAGE);
            System.exit(2);
            return;
        }
        Report report = new Report(options, measure(options));
        System.out.println(report.table());
        if (options.json()) {
            System.out.println("\n" + report.json());
        }
    }

    private static List<Result> measure(Options options) throws IOException {
        if (options.workloads().contains(Workload.PREDICTOR)) {
            DefaultRecipe.train();
        }
        List<Lane> lanes = new ArrayList<>();
        try {
            for (Entrant entrant : Entrant.values()) {
                if (options.workloads().stream().anyMatch(workload -> options.enters(entrant, workload))) {
                    lanes.add(new Lane(entrant, options));
                }
            }
            List<Result> results = new ArrayList<>();
            for (Workload workload : options.workloads()) {
                System.err.println("Timing: " + workload.title());
                List<Lane> entered = lanes.stream()
                        .filter(lane -> options.enters(lane.entrant(), workload))
                        .toList();
                results.addAll(race(workload, entered, options));
            }
            return results;
        } finally {
            lanes.forEach(Lane::close);
        }
    }

    /** The first lane is Saga's, whose answers the others must match. */
    private static List<Result> race(Workload workload, List<Lane> lanes, Options options) throws IOException {
        long multiplyAdds = workload.job().multiplyAdds();
        List<Runner.Ready> ready = new ArrayList<>();
        List<Result> results = new ArrayList<>();
        for (Lane lane : lanes) {
            Runner.Ready latest = lane.prepare(options.prepare(lane.entrant(), workload));
            ready.add(latest);
            if (lane.entrant() != Entrant.PEAK) {
                requireAgreement(lane.entrant(), ready.get(0).answers().get(0), latest.answers());
            }
            results.add(new Result(workload, multiplyAdds, lane.entrant(), latest.setting(), new ArrayList<>()));
        }
        for (int lap = 0; lap < options.laps(Entrant.SAGA); lap++) {
            for (int i = 0; i < lanes.size(); i++) {
                if (lap < options.laps(lanes.get(i).entrant())) {
                    results.get(i).laps().add(lanes.get(i).lap(options.lapLength()));
                }
            }
        }
        return results;
    }

    static void requireAgreement(Entrant entrant, float[] expected, List<float[]> answers) {
        for (float[] found : answers) {
            boolean agree = found.length == expected.length;
            for (int i = 0; agree && i < expected.length; i++) {
                agree = Math.abs(found[i] - expected[i]) < TOLERANCE;
            }
            if (!agree) {
                throw new IllegalStateException(entrant.title() + " computes " + Arrays.toString(found)
                        + " where Saga computes " + Arrays.toString(expected));
            }
        }
    }
}
