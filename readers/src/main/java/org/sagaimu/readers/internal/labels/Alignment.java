package org.sagaimu.readers.internal.labels;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.sagaimu.readers.internal.clock.Tick;
import org.sagaimu.readers.internal.table.DateOrder;
import org.sagaimu.readers.internal.table.SourceFile;

/**
 * Decides how the times of a label file lie on a recording's clock. They are read in the documented way unless that
 * puts them absurdly, and another way fits them inside the recording; the user is then told.
 */
record Alignment(SourceFile file, List<Interval> intervals, boolean fromStart, RecordedTime time) {
    private static final double DAY_S = 86_400;
    /** About halfway, on a scale of logarithms, between the right unit and one that is a thousand times off. */
    private static final double MIN_OVERLAP = 1.0 / 30;

    private record Reading(String description, ToDoubleFunction<Stamp> seconds) {}

    /** Where a reading puts the intervals; NaN if it makes one end before it starts. */
    private record Extent(double startS, double endS) {}

    ToDoubleFunction<Stamp> choose() {
        Map<Stamp.Form, ToDoubleFunction<Stamp>> byForm = new EnumMap<>(Stamp.Form.class);
        Arrays.stream(Stamp.Form.values())
                .forEach(form -> byForm.put(form, readings(form).get(0).seconds));
        List<Stamp.Form> forms = intervals.stream()
                .flatMap(interval ->
                        Stream.of(interval.start().form(), interval.end().form()))
                .distinct()
                .toList();
        if (forms.size() == 1 && time.endS() > time.startS()) {
            return best(readings(forms.get(0))).seconds;
        }
        return stamp -> Objects.requireNonNull(byForm.get(stamp.form())).applyAsDouble(stamp);
    }

    /** The documented reading, then the others. */
    private List<Reading> readings(Stamp.Form form) {
        Reading onClock = new Reading("on the recording's clock", Stamp::value);
        Reading elapsed =
                new Reading("counted from the recording's first sample", stamp -> time.startS() + stamp.value());
        return switch (form) {
            case DATE -> List.of(dates());
            case SECONDS -> fromStart || time.isCounted() ? List.of(elapsed, onClock) : List.of(onClock, elapsed);
            case COLONS ->
                fromStart
                        ? List.of(elapsed, timeOfDay(0))
                        : time.startS() > DAY_S
                                        && intervals.stream()
                                                .allMatch(interval ->
                                                        interval.end().dayFirstS() > 0)
                                ? List.of(dates(), elapsed)
                                : time.isAbsolute()
                                        ? List.of(timeOfDay(0), timeOfDay(1), elapsed)
                                        : List.of(
                                                onClock, elapsed, new Reading("hours and minutes", Stamp::timeOfDayS));
            case TICKS -> {
                List<Reading> readings = new ArrayList<>(List.of(
                        new Reading("in the clock's unit", stamp -> time.tick().seconds(stamp.value()))));
                for (Tick tick : Tick.DECIMAL) {
                    readings.add(new Reading("in " + tick.name(), stamp -> tick.seconds(stamp.value())));
                    if (time.isAbsolute()) {
                        readings.add(new Reading(
                                "in " + tick.name() + " from the recording's first sample",
                                stamp -> time.startS() + tick.seconds(stamp.value())));
                    }
                }
                yield readings;
            }
        };
    }

    /** In the stated order of day and month, or else in the one that puts more intervals inside the recording. */
    private Reading dates() {
        Reading dayFirst = new Reading("dates", stamp -> time.ofDate().applyAsDouble(stamp.dayFirstS()));
        Reading monthFirst = new Reading("dates", stamp -> time.ofDate().applyAsDouble(stamp.monthFirstS()));
        boolean day = time.dateOrder() == null ? fit(dayFirst) > fit(monthFirst) : time.dateOrder() == DateOrder.DMY;
        return day ? dayFirst : monthFirst;
    }

    /** How many intervals overlap the recording and start or end near it. One that ends before it starts rules the reading out. */
    private long fit(Reading reading) {
        return intervals.stream()
                .mapToLong(interval -> {
                    double fromS = reading.seconds.applyAsDouble(interval.start());
                    double toS = reading.seconds.applyAsDouble(interval.end());
                    boolean plausible = fromS < time.endS()
                            && toS > time.startS()
                            && (fromS > time.startS() - DAY_S || toS < time.endS() + DAY_S);
                    return fromS > toS ? -intervals.size() : plausible ? 1 : 0;
                })
                .sum();
    }

    private Reading timeOfDay(int daysLater) {
        double midnightS = (Math.floor(time.startS() / DAY_S) + daysLater) * DAY_S;
        return new Reading(
                "times of the day after the recording starts",
                stamp -> time.ofDate().applyAsDouble(midnightS + stamp.timeOfDayS()));
    }

    private Reading best(List<Reading> readings) {
        Reading documented = readings.get(0);
        Extent extent = extent(documented);
        double lengthS = time.endS() - time.startS();
        boolean overlaps = overlap(extent) > 0;
        boolean overshoots = overlaps && extent.endS - extent.startS > lengthS;
        long startsInside = intervals.stream()
                .mapToDouble(interval -> documented.seconds.applyAsDouble(interval.start()))
                .distinct()
                .filter(startS -> startS < time.endS())
                .count();
        // A last interval may be left open with a large number.
        if (overlap(extent) >= MIN_OVERLAP || (overshoots && (startsInside > 1 || intervals.size() == 1))) {
            return documented;
        }
        // A few short labels are plausible too, so another reading must then cover much more.
        double needed = overlaps && !overshoots ? 0.5 : MIN_OVERLAP;
        Optional<Reading> other = readings.stream()
                .filter(reading -> fits(extent(reading)) && overlap(extent(reading)) >= needed)
                .max(Comparator.comparingDouble(reading -> overlap(extent(reading))));
        String fault = overshoots
                ? "its intervals end " + roughly((extent.endS - time.startS()) / lengthS) + " times past the recording"
                : "its intervals cover almost none of the recording";
        if (other.isPresent()) {
            file.warn(fault + ", so its times are taken to be " + other.get().description);
        } else if (overshoots && !time.isAbsolute()) {
            file.warn(fault + "; check their unit, which a name such as start_ms states");
        }
        return other.orElse(documented);
    }

    private static String roughly(double ratio) {
        return Double.isFinite(ratio) ? new BigDecimal(ratio, new MathContext(2)).toPlainString() : "many";
    }

    private Extent extent(Reading reading) {
        double startS = Double.POSITIVE_INFINITY;
        double endS = Double.NEGATIVE_INFINITY;
        for (Interval interval : intervals) {
            double fromS = reading.seconds.applyAsDouble(interval.start());
            double toS = reading.seconds.applyAsDouble(interval.end());
            startS = Math.min(startS, fromS <= toS ? fromS : Double.NaN);
            endS = Math.max(endS, toS);
        }
        return new Extent(startS, endS);
    }

    /** The intersection with the recording over their union; zero for NaN. */
    private double overlap(Extent extent) {
        double shared = Math.min(extent.endS, time.endS()) - Math.max(extent.startS, time.startS());
        return shared > 0 ? shared / (Math.max(extent.endS, time.endS()) - Math.min(extent.startS, time.startS())) : 0;
    }

    private boolean fits(Extent extent) {
        double marginS = 1 + (time.endS() - time.startS()) / 4;
        return extent.startS >= time.startS() - marginS && extent.endS <= time.endS() + marginS;
    }
}
