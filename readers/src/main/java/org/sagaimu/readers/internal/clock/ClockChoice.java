package org.sagaimu.readers.internal.clock;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.readers.internal.header.TimeColumn;
import org.sagaimu.readers.internal.table.SourceFile;

/**
 * Chooses a table's clock, and the length of its tick, from the first rows.
 *
 * @param rateHz as stated; null if it is not
 * @param nominal whether that rate may be well off, because the file states it or other files share it
 * @param shared whether other files must agree with this one
 * @param lead the clock of the first of those files, if this is a later one
 */
public record ClockChoice(
        SourceFile file,
        @Nullable Double rateHz,
        boolean nominal,
        boolean shared,
        @Nullable Clock lead) {
    /** Less than the factor of 1000 between units, so at most one unit fits. */
    private static final double LOWEST_USUAL_HZ = 4;

    private static final double HIGHEST_USUAL_HZ = 1500;
    /** A clock's own error at the limits of the rate. */
    private static final double DRIFT = 0.005;

    /**
     * A column that may be the clock. Dates count in seconds.
     *
     * @param ticks those of the first rows
     * @param readings those of the rows with a reading of the first sensor
     * @param holdsValues whether many readings repeat the one before, as when any sensor's event makes a row
     */
    record Candidate(TimeColumn column, double[] ticks, double[] readings, boolean dates, boolean holdsValues) {
        double[] sorted() {
            return Arrays.stream(ticks)
                    .filter(tick -> !Double.isNaN(tick))
                    .sorted()
                    .toArray();
        }

        boolean mostlyRepeats() {
            long repeats = IntStream.range(1, ticks.length)
                    .filter(row -> ticks[row] == ticks[row - 1])
                    .count();
            return 5 * repeats
                    > 3
                            * Arrays.stream(ticks)
                                    .filter(tick -> !Double.isNaN(tick))
                                    .count();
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
     * The evenest usable column, since a logger's arrival times come in bursts, or else the stated rate. Files that
     * share a clock take the device's own, or else the first usable column, as that is the absolute one. Counted rows start at {@code startS}.
     */
    Clock among(double startS, List<Candidate> candidates) {
        long[] penalties = candidates.stream()
                .mapToLong(candidate -> candidates.size() == 1
                        ? 0
                        : (candidate.mostlyRepeats() ? 1000 : 0)
                                + (shared ? (candidate.column.isOnDevice() ? 0 : 1) : candidate.unevenness()))
                .toArray();
        List<BadInputException> faults = new ArrayList<>();
        for (int index : IntStream.range(0, candidates.size())
                .boxed()
                .sorted(Comparator.comparingLong(i -> penalties[i]))
                .toList()) {
            try {
                return of(index, candidates.get(index));
            } catch (BadInputException unusable) {
                faults.add(unusable);
            }
        }
        if (rateHz == null) {
            throw faults.isEmpty()
                    ? refusal(
                            "it has no time column and no stated rate",
                            "Give --rate-hz, or a folder whose manifest.csv has rate_hz, or name the time column with --columns")
                    : faults.get(0);
        } else if (!faults.isEmpty()) {
            file.warn("no time column is usable, so the rows are counted at the stated rate and gaps cannot be seen");
        }
        return new Clock(
                Clock.ROWS,
                "",
                Tick.of(rateHz).from(startS),
                false,
                null,
                "time from the rate of " + rateHz + " Hz" + (startS == 0 ? "" : " and the start above the table"));
    }

    private Clock of(int index, Candidate candidate) {
        String title = "'" + candidate.column.title() + "'";
        double[] ticks = candidate.sorted();
        double step = Samples.usualStep(ticks);
        Double perSecond = candidate.dates ? Double.valueOf(1) : candidate.column.ticksPerSecond();
        Tick named = perSecond == null ? null : Tick.of(perSecond);
        Optional<Clock> inPackets = Double.isNaN(step) ? Optional.empty() : inPackets(index, candidate, named, step);
        if (inPackets.isPresent()) {
            return inPackets.get();
        } else if (Double.isNaN(step) || candidate.mostlyRepeats()) {
            throw refusal(
                    "the times in " + title + " are unreadable or mostly repeat",
                    "Give --rate-hz, and the rows are counted instead");
        }
        boolean countsRows = step == 1
                && Arrays.stream(ticks).allMatch(tick -> tick == Math.rint(tick))
                && ticks[ticks.length - 1] - ticks[0] < 2.0 * ticks.length;
        if (named == null && rateHz != null && countsRows) {
            return new Clock(
                    index,
                    title,
                    Tick.of(rateHz),
                    false,
                    null,
                    "time from the row count " + title + " at " + rateHz + " Hz");
        }
        Tick tick = named != null ? named : unnamed(title, ticks, countsRows ? Double.NaN : step);
        check(title, tick.perSecond() / step);
        return new Clock(index, title, tick, candidate.dates, null, describe(title, candidate, tick));
    }

    private static String describe(String title, Candidate candidate, Tick tick) {
        return "time from " + title + (candidate.dates ? " as dates" : " in " + tick.name());
    }

    private void check(String title, double measuredHz) {
        if (measuredHz < (1 - DRIFT) * Clock.LOWEST_RATE_HZ || measuredHz > (1 + DRIFT) * Clock.HIGHEST_RATE_HZ) {
            throw refusal(
                    "by " + title + " its samples are " + (float) (1 / measuredHz)
                            + " s apart, and only 1 to 100,000 Hz is read",
                    "If the column's unit is misread, name it, as in time_ms, or give --rate-hz");
        } else if (rateHz == null && measuredHz >= 1000 * LOWEST_USUAL_HZ) {
            file.warn(
                    "by " + title
                            + " the rate is in the thousands of Hz; if that is wrong, check its unit and remove any thousands separators");
        } else if (rateHz != null && !isNear(measuredHz, rateHz, 1.1)) {
            file.warn(title + " does not tick at the stated " + rateHz
                    + " Hz; the column is used, unless - in --columns skips it");
        }
    }

    private Optional<Clock> inPackets(int index, Candidate candidate, @Nullable Tick named, double step) {
        String title = "'" + candidate.column.title() + "'";
        List<Tick> ticks = named != null
                ? List.of(named)
                : Stream.concat(
                                Tick.CALENDARS.stream()
                                        .filter(tick ->
                                                candidate.readings.length > 0 && tick.isRecent(candidate.readings[0])),
                                Tick.DECIMAL.stream())
                        .toList();
        for (Tick tick : ticks) {
            double[] stampsS =
                    Arrays.stream(candidate.readings).map(tick::seconds).toArray();
            Packets.Shape shape = Packets.find(stampsS, false)
                    .or(() -> rateHz != null && tick.perSecond() / step > 2 * rateHz
                            ? Packets.find(stampsS, true).filter(this::isAsStated)
                            : Optional.empty())
                    .orElse(null);
            if (shape == null) {
                continue;
            }
            boolean asStated = isAsStated(shape);
            // In a finer unit than its own, a recording with regular pauses would look like packets too.
            boolean unitFits = isUsual(1 / shape.stepS())
                    && (candidate.mostlyRepeats()
                            || isUsual(tick.perSecond() / step)
                            || tick.isRecent(candidate.readings[0])
                            || usualUnit(step).isEmpty());
            if (candidate.mostlyRepeats()
                    ? named != null || asStated || unitFits
                    : asStated || (!candidate.holdsValues && (named != null || unitFits))) {
                check(title, 1 / shape.stepS());
                file.warn("its rows share or bunch their times in " + title
                        + ", so the samples are spaced evenly along that clock");
                return Optional.of(new Clock(
                        index, title, tick, candidate.dates, shape, describe(title, candidate, tick) + ", evened out"));
            }
        }
        return Optional.empty();
    }

    private boolean isAsStated(Packets.Shape shape) {
        return rateHz != null && isNear(1 / shape.stepS(), rateHz, 1.2);
    }

    /** The tick of a column whose name has no unit. */
    private Tick unnamed(String title, double[] ticks, double step) {
        Optional<Tick> calendar = Tick.CALENDARS.stream()
                .filter(tick -> tick.isRecent(ticks[0]) && isUsual(tick.perSecond() / step))
                .filter(tick -> rateHz == null || isNear(tick.perSecond() / step, rateHz, 1.5))
                .findFirst();
        if (calendar.isPresent()) {
            file.warn("time is taken to be in " + calendar.get().name() + ", judging by its values");
            return calendar.get();
        } else if (rateHz != null) {
            return byRate(title, ticks, step, rateHz);
        }
        // Xsens and Movella count SampleTimeFine in microseconds or in tenths of a millisecond.
        Tick tick = (title.equalsIgnoreCase("'SampleTimeFine'")
                        ? Stream.of(Tick.of(1e6), Tick.of(1e4))
                                .filter(own -> isUsual(own.perSecond() / step))
                                .findFirst()
                        : usualUnit(step))
                .orElseThrow(() -> refusal(
                        "the unit of time is unclear from the steps of " + title,
                        "Give --rate-hz, which settles ticks of any length"));
        file.warn("time is taken to be in " + tick.name()
                + ", judging by its steps; --rate-hz, or a name such as time_ms, states it");
        return tick;
    }

    /** A decimal unit that gives about the stated rate, since phones miss theirs; otherwise whatever gives it exactly. */
    private Tick byRate(String title, double[] ticks, double step, double statedHz) {
        Optional<Tick> decimal = Tick.DECIMAL.stream()
                .filter(tick -> isNear(tick.perSecond() / step, statedHz, nominal || tick.isRecent(ticks[0]) ? 8 : 1.5))
                .findFirst();
        if (lead != null && lead.title().equals(title) && !Tick.DECIMAL.contains(lead.tick())) {
            return lead.tick();
        }
        return decimal.orElseGet(() -> {
            double meanStep = IntStream.range(1, ticks.length)
                    .mapToDouble(row -> ticks[row] - ticks[row - 1])
                    .filter(one -> one > 0 && one < 1.75 * step)
                    .average()
                    .orElse(step);
            double perSecond = meanStep * statedHz;
            return Tick.of(DoubleStream.of(1e2, 1e4, 1e5, 1e7, 1e8, 32_768)
                    .filter(round -> isNear(round, perSecond, 1.002))
                    .findFirst()
                    .orElse(perSecond));
        });
    }

    private static Optional<Tick> usualUnit(double step) {
        return Tick.DECIMAL.stream()
                .filter(tick -> isUsual(tick.perSecond() / step))
                .findFirst();
    }

    private static boolean isUsual(double rateHz) {
        return rateHz >= LOWEST_USUAL_HZ && rateHz <= HIGHEST_USUAL_HZ;
    }

    private static boolean isNear(double value, double other, double factor) {
        return value < other * factor && value > other / factor;
    }

    private BadInputException refusal(String cause, String remedy) {
        return new BadInputException(file.place(), cause, remedy);
    }
}
