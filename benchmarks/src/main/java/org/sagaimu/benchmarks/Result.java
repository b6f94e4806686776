package org.sagaimu.benchmarks;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** One entrant's laps of one workload, which has so many {@code multiplyAdds} an example. */
record Result(Workload workload, long multiplyAdds, Entrant entrant, String setting, List<Lap> laps) {
    double milliseconds() {
        return quantile(Lap::milliseconds, 0.5);
    }

    double fastest() {
        return quantile(Lap::milliseconds, 0);
    }

    double slowest() {
        return quantile(Lap::milliseconds, 1);
    }

    double bytes() {
        return quantile(Lap::bytes, 0.5);
    }

    double windowsPerSecond() {
        return 1000 * workload.windows() / milliseconds();
    }

    /** Counting a multiply-add as two operations. */
    double gigaflops() {
        return 2.0 * multiplyAdds * workload.windows() / milliseconds() / 1e6;
    }

    private double quantile(ToDoubleFunction<Lap> measure, double share) {
        return laps.stream().mapToDouble(measure).sorted().toArray()[(int) Math.round(share * (laps.size() - 1))];
    }
}
