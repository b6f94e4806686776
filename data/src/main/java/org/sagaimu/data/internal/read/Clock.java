package org.sagaimu.data.internal.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.header.TimeColumn;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.data.internal.table.SourceFile;

/**
 * Where a table's times come from.
 *
 * @param column an index into the candidates, or {@link #ROWS} if the rows are counted
 */
record Clock(int column, double ticksPerSecond, String description) {
    static final int ROWS = -1;
    static final double LOWEST_RATE_HZ = 1;
    static final double HIGHEST_RATE_HZ = 100_000;

    /** Less than the factor of 1000 between units, so at most one unit fits. */
    private static final double LOWEST_USUAL_HZ = 4;

    private static final double HIGHEST_USUAL_HZ = 1500;
    private static final List<String> UNITS = List.of("s", "ms", "us", "ns");

    /** A column that may be the clock, with its first values. Dates count in seconds. */
    record Candidate(TimeColumn column, double[] ticks, boolean dates) {
        double[] sorted() {
            return Arrays.stream(ticks)
                    .filter(tick -> !Double.isNaN(tick))
                    .sorted()
                    .toArray();
        }

        /** How far the steps stray from the usual one, coarsely, so that near ties go to the first column. */
        long unevenness() {
            double[] sorted = sorted();
            double step = Samples.usualStep(sorted);
            double stray = IntStream.range(1, sorted.length)
                    .mapToDouble(row -> Math.min(1, Math.abs((sorted[row] - sorted[row - 1]) / step - 1)))
                    .sum();
            return Math.round(100 * (stray + ticks.length - sorted.length) / ticks.length);
        }
    }

    /**
     * The evenest usable column, since a logger's arrival times come in bursts, or else the stated rate.
     *
     * @param shared whether other files must agree with it; then the first usable column is taken, as it is the absolute one
     */
    static Clock choose(SourceFile file, List<Candidate> candidates, @Nullable Double rateHz, boolean shared) {
        long[] unevenness = candidates.stream()
                .mapToLong(candidate -> shared || candidates.size() == 1 ? 0 : candidate.unevenness())
                .toArray();
        List<Integer> order = IntStream.range(0, candidates.size())
                .boxed()
                .sorted(Comparator.comparingLong(i -> unevenness[i]))
                .toList();
        List<BadInputException> faults = new ArrayList<>();
        for (int index : order) {
            try {
                return of(file, index, candidates.get(index), rateHz);
            } catch (BadInputException unusable) {
                faults.add(unusable);
            }
        }
        if (rateHz == null) {
            throw faults.isEmpty()
                    ? new BadInputException(
                            file.place(),
                            "it has no time column and no stated rate",
                            "Give --rate-hz, or a folder whose manifest.csv has rate_hz, or name the time column with --columns")
                    : faults.get(0);
        } else if (!faults.isEmpty()) {
            file.warn("no time column is usable, so the rows are counted at the stated rate and gaps cannot be seen");
        }
        return new Clock(ROWS, rateHz, "time from the rate of " + rateHz + " Hz");
    }

    private static Clock of(SourceFile file, int index, Candidate candidate, @Nullable Double rateHz) {
        String title = "'" + candidate.column.title() + "'";
        double[] ticks = candidate.sorted();
        double step = Samples.usualStep(ticks);
        long repeats = IntStream.range(1, candidate.ticks.length)
                .filter(row -> candidate.ticks[row] == candidate.ticks[row - 1])
                .count();
        if (Double.isNaN(step) || 5 * repeats > 3L * ticks.length) {
            throw new BadInputException(
                    file.place(),
                    "the times in " + title + " are unreadable or mostly repeat",
                    "Give --rate-hz, and the rows are counted instead");
        }
        boolean countsRows = step == 1
                && Arrays.stream(ticks).allMatch(tick -> tick == Math.rint(tick))
                && ticks[ticks.length - 1] - ticks[0] < 2.0 * ticks.length;
        Double named = candidate.dates ? Double.valueOf(1) : candidate.column.ticksPerSecond();
        if (named == null && rateHz != null && countsRows) {
            return new Clock(index, rateHz, "time from the row count " + title + " at " + rateHz + " Hz");
        }
        double perSecond = named != null ? named : unit(file, title, countsRows ? Double.NaN : step, rateHz);
        if (perSecond / step < 0.9 * LOWEST_RATE_HZ || perSecond / step > 1.1 * HIGHEST_RATE_HZ) {
            throw new BadInputException(
                    file.place(),
                    "by " + title + " its samples are " + (float) (step / perSecond)
                            + " s apart, which is no IMU's rate",
                    "Name the column's unit, as in time_ms, or give --rate-hz");
        } else if (rateHz == null && perSecond / step >= 1000 * LOWEST_USUAL_HZ) {
            file.warn(
                    "by " + title
                            + " the rate is in the thousands of Hz; if that is wrong, check its unit and remove any thousands separators");
        } else if (rateHz != null && Math.abs(perSecond / step / rateHz - 1) > 0.1) {
            file.warn(title + " does not tick at the stated " + rateHz + " Hz; the column is used");
        }
        return new Clock(
                index, perSecond, "time from " + title + (candidate.dates ? " as dates" : " in " + name(perSecond)));
    }

    private static double unit(SourceFile file, String title, double step, @Nullable Double rateHz) {
        List<Double> units = List.of(1.0, 1e3, 1e6, 1e9);
        if (rateHz != null) {
            return Collections.min(units, Comparator.comparingDouble(unit -> Math.abs(Math.log(unit / step / rateHz))));
        }
        double unit = units.stream()
                .filter(perSecond -> perSecond / step >= LOWEST_USUAL_HZ && perSecond / step <= HIGHEST_USUAL_HZ)
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        file.place(),
                        "the unit of time is unclear from the steps of " + title,
                        "Give --rate-hz, or name the column time_s, time_ms, time_us or time_ns"));
        file.warn("time is taken to be in " + name(unit) + ", judging by its steps; naming the column time_"
                + name(unit) + " states it");
        return unit;
    }

    private static String name(double ticksPerSecond) {
        return UNITS.get((int) Math.round(Math.log10(ticksPerSecond) / 3));
    }
}
