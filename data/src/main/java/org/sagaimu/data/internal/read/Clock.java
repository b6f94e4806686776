package org.sagaimu.data.internal.read;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;

/** Works out what a time column counts in. */
final class Clock {
    static final double LOWEST_RATE_HZ = 1;
    static final double HIGHEST_RATE_HZ = 100_000;

    /** Less than the factor of 1000 between units, so at most one unit fits. */
    private static final double LOWEST_USUAL_HZ = 4;

    private static final double HIGHEST_USUAL_HZ = 1500;

    private static final Pattern COLUMN = Pattern.compile("(?:time|timestamp|unixtime)(?:_(s|ms|us|ns))?");
    private static final List<String> UNITS = List.of("s", "ms", "us", "ns");

    private Clock() {}

    static boolean isTime(String column) {
        return COLUMN.matcher(column).matches();
    }

    /** The median of the steps that advance; NaN if none does. */
    static double usualStep(double[] times) {
        return Quantiles.median(IntStream.range(1, times.length)
                .mapToDouble(row -> times[row] - times[row - 1])
                .filter(step -> step > 0));
    }

    /** How many of the column's ticks make a second, from its name, the stated rate or else the size of its steps. */
    static double ticksPerSecond(
            String place, String column, double[] ticks, @Nullable Double rateHz, Warnings warnings) {
        long repeats = IntStream.range(1, ticks.length)
                .filter(row -> ticks[row] == ticks[row - 1])
                .count();
        if (3 * repeats > ticks.length) {
            throw new BadInputException(
                    place,
                    "over a third of its rows repeat a time, so the clock is too coarse",
                    "Skip that column with - in --columns, and give --rate-hz");
        }
        double step = usualStep(ticks);
        String unit = column.substring(column.indexOf('_') + 1);
        if (!UNITS.contains(unit)) {
            boolean countsRows = step == 1
                    && Arrays.stream(ticks).allMatch(tick -> tick == Math.rint(tick))
                    && ticks[ticks.length - 1] - ticks[0] < 2.0 * ticks.length;
            if (rateHz != null && countsRows) {
                return rateHz;
            }
            unit = rateHz != null ? nearestUnit(step, rateHz) : inferUnit(place, step, countsRows, warnings);
        }
        if (rateHz != null && Math.abs(perSecond(unit) / step / rateHz - 1) > 0.1) {
            warnings.add(
                    place,
                    "the time column, read in " + unit + ", does not tick at the stated " + rateHz
                            + " Hz; the column is used");
        }
        return perSecond(unit);
    }

    private static String nearestUnit(double step, double rateHz) {
        return Collections.min(
                UNITS, Comparator.comparingDouble(unit -> Math.abs(Math.log(perSecond(unit) / step / rateHz))));
    }

    private static String inferUnit(String place, double step, boolean countsRows, Warnings warnings) {
        for (String unit : UNITS) {
            double rateHz = perSecond(unit) / step;
            if (!countsRows && rateHz >= LOWEST_USUAL_HZ && rateHz <= HIGHEST_USUAL_HZ) {
                warnings.add(
                        place,
                        "time is taken to be in " + unit + ", judging by its steps; naming the column time_" + unit
                                + " states it");
                return unit;
            }
        }
        throw new BadInputException(
                place,
                "the unit of time is unclear from steps of " + (float) step,
                "Give --rate-hz, or name the column time_s, time_ms, time_us or time_ns");
    }

    private static double perSecond(String unit) {
        return Math.pow(1000, UNITS.indexOf(unit));
    }
}
