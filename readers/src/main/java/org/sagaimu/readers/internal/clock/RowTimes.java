package org.sagaimu.readers.internal.clock;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.UtcOffsets;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.readers.internal.header.TimeColumn;
import org.sagaimu.readers.internal.table.DateOrder;
import org.sagaimu.readers.internal.table.Dates;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.readers.internal.table.Table;

/** The times of the rows that a table's reader holds. Until the clock is settled, it keeps every candidate column. */
public final class RowTimes {
    private static final int MAX_OFFSETS = 100;
    private static final double LONGEST_SPAN_S = 100 * 365.25 * 86_400;

    /** One time column, or the count of rows. */
    private static final class Column {
        private final Dates dates;
        private final Unwrapper unwrapper = new Unwrapper();
        private final List<UtcOffsets.Change> offsets = new ArrayList<>();
        private double[] ticks = new double[64];
        /** Where this column counts whole seconds, the one that has the rest. */
        private @Nullable TimeColumn fraction;

        Column(@Nullable DateOrder order) {
            dates = new Dates(order);
        }

        /** Offsets change twice a year, so further changes are those of a damaged file. */
        void noteOffset(double timeS, int seconds) {
            if (offsets.isEmpty()
                    || (offsets.get(offsets.size() - 1).seconds() != seconds && offsets.size() < MAX_OFFSETS)) {
                offsets.add(new UtcOffsets.Change(timeS, seconds));
            }
        }

        void set(int row, double value) {
            ticks = row < ticks.length ? ticks : Arrays.copyOf(ticks, 2 * row);
            ticks[row] = value;
        }
    }

    private final List<TimeColumn> candidates;
    private final List<Column> columns;
    private final Column rowNumbers;
    private final @Nullable DateOrder stated;
    /** When the first row was recorded, if the lines above the table say so. */
    private final double startS;

    private @Nullable Clock clock;
    private @Nullable Packets packets;
    /** Two, where a spreadsheet has put an empty row after each. */
    private double rowsPerSample = 1;

    private int rows;
    private long rowsBefore;
    private double firstS = Double.NaN;
    private double previousS = Double.NaN;

    /**
     * Starts without rows.
     *
     * @param stated the user's order of dates, which no row may contradict
     * @param order the order to read dates in; null to guess it
     * @param preamble the lines above the table
     */
    public RowTimes(
            List<TimeColumn> candidates, @Nullable DateOrder stated, @Nullable DateOrder order, List<String> preamble) {
        this.candidates = new ArrayList<>(candidates);
        this.stated = stated;
        columns = new ArrayList<>(
                candidates.stream().map(candidate -> new Column(order)).toList());
        rowNumbers = new Column(order);
        startS = TimeColumn.startIn(preamble).map(rowNumbers.dates::seconds).orElse(0.0);
    }

    /** Adds the table's current row. Its {@code number} also counts the empty and skipped rows before it. */
    public void read(Table table, long number) {
        for (int i = 0; i < columns.size(); i++) {
            if (clock == null || clock.column() == i) {
                Column column = columns.get(i);
                TimeColumn source = candidates.get(i);
                double value = table.numberOrNaN(source.column());
                if (Double.isNaN(value)) {
                    value = column.dates.seconds(source.text(table));
                    if (stated != null && column.dates.order() != stated) {
                        throw table.refusal(
                                "the date in '" + source.text(table) + "' is not in the stated order",
                                "Correct --date-order, or leave it out");
                    }
                }
                value += column.fraction == null
                        ? 0
                        : table.numberOrNaN(column.fraction.column())
                                / Objects.requireNonNull(column.fraction.ticksPerSecond());
                double tick = column.unwrapper.next(value, column.dates.sawAny());
                column.set(rows, tick);
                if (column.dates.sawAny() && !Double.isNaN(tick)) {
                    column.noteOffset(
                            tick,
                            (int) Math.round(value - tick) + Objects.requireNonNullElse(column.dates.offsetS(), 0));
                }
            }
        }
        rowNumbers.set(rows++, (double) number);
    }

    /** Whether the rows held show enough packets, if they come in packets, to judge the clock as the whole file would. */
    public boolean suffice() {
        return columns.isEmpty()
                || columns.stream()
                        .map(column -> Arrays.stream(column.ticks, 0, rows)
                                .filter(tick -> !Double.isNaN(tick))
                                .toArray())
                        .anyMatch(ticks -> ticks.length > 0 && Packets.rowsToJudge(ticks) <= ticks.length)
                || columns.stream().allMatch(column -> Double.isNaN(column.ticks[0]));
    }

    /**
     * Settles the clock on the rows held.
     *
     * @param hasReading which rows have a reading of the first sensor
     * @param holdsValues whether many readings repeat the one before
     */
    public void settle(ClockChoice choice, IntPredicate hasReading, boolean holdsValues) {
        if (rows > 1) {
            joinFractions();
        }
        clock = choice.among(
                startS,
                IntStream.range(0, columns.size())
                        .mapToObj(i -> {
                            double[] ticks = Arrays.copyOf(columns.get(i).ticks, rows);
                            double[] readings = IntStream.range(0, rows)
                                    .filter(hasReading)
                                    .mapToDouble(row -> ticks[row])
                                    .filter(Double::isFinite)
                                    .toArray();
                            return new ClockChoice.Candidate(
                                    candidates.get(i),
                                    ticks,
                                    readings,
                                    columns.get(i).dates.sawAny(),
                                    holdsValues);
                        })
                        .toList());
        packets = clock.packets() == null ? null : new Packets(clock.packets());
        rowsPerSample =
                IntStream.range(1, rows).allMatch(row -> rowNumbers.ticks[row] - rowNumbers.ticks[row - 1] > 1) ? 2 : 1;
        DateOrder guess = chosen().dates.guess();
        if (guess != null) {
            choice.file()
                    .warn("its dates could have the day or the month first, and are read with the "
                            + (guess == DateOrder.DMY ? "day" : "month") + " first; --date-order dmy or mdy states it");
        }
    }

    /** Makes one clock of a column of whole seconds and one of their fractions, such as secs and nsecs. */
    private void joinFractions() {
        for (int whole = 0; whole < columns.size(); whole++) {
            Column seconds = columns.get(whole);
            TimeColumn first = candidates.get(whole);
            boolean inSeconds = seconds.dates.sawAny() || Objects.equals(first.ticksPerSecond(), 1.0);
            for (int part = 0; seconds.fraction == null && part < columns.size(); part++) {
                double[] parts = columns.get(part).ticks;
                double perSecond =
                        Objects.requireNonNullElse(candidates.get(part).ticksPerSecond(), 1.0);
                if (part != whole && perSecond > 1 && isFraction(seconds.ticks, parts, perSecond, inSeconds)) {
                    for (int row = 0; row < rows; row++) {
                        seconds.ticks[row] += parts[row] / perSecond;
                    }
                    seconds.fraction = candidates.get(part);
                    candidates.set(
                            whole,
                            new TimeColumn(
                                    first.title() + "' and '" + seconds.fraction.title(),
                                    first.column(),
                                    1.0,
                                    first.dateColumn()));
                    candidates.remove(part);
                    columns.remove(part);
                }
            }
        }
    }

    /** Whether the parts stay under a second, and start again when the whole numbers change. */
    private boolean isFraction(double[] wholes, double[] parts, double perSecond, boolean inSeconds) {
        int changes = 0;
        int restarts = 0;
        int both = 0;
        for (int row = 1; row < rows; row++) {
            if (wholes[row] % 1 > 0 || parts[row] < 0 || parts[row] > perSecond) {
                return false;
            }
            boolean changed = Math.abs(wholes[row] - wholes[row - 1]) > 0;
            boolean restarted = parts[row] < parts[row - 1] - perSecond / 4;
            changes += changed ? 1 : 0;
            restarts += restarted ? 1 : 0;
            both += changed && restarted ? 1 : 0;
        }
        return both >= 0.9 * restarts && 2 * both >= changes && (both > 0 || (inSeconds && parts[rows - 1] > parts[0]));
    }

    /** Forgets a clock that was settled, so that more rows can settle it again. */
    public void unsettle() {
        clock = null;
    }

    public Clock clock() {
        return Objects.requireNonNull(clock);
    }

    private Column chosen() {
        return clock().countsRows() ? rowNumbers : columns.get(clock().column());
    }

    private double stampS(int row) {
        return clock().tick().seconds(chosen().ticks[row] / (clock().countsRows() ? rowsPerSample : 1));
    }

    /** Whether the last row held is far from the one before it, so that only the next can tell whether it is an outlier. */
    public boolean endsInJump() {
        return rows > 0 && Math.abs(stampS(rows - 1) - (rows > 1 ? stampS(rows - 2) : previousS)) > RowOrder.RESTART_S;
    }

    /** The seconds of the rows held, with NaN for a row without a usable time. The rows stay. */
    public double[] peek(SourceFile file, IntPredicate hasReading) {
        Packets.Shape shape = clock().packets();
        return spread(stamps(file.muted()), hasReading, shape == null ? null : new Packets(shape));
    }

    /** As {@link #peek}, but lets go of the rows, and counts what was dropped. */
    public double[] take(SourceFile file, IntPredicate hasReading) {
        double[] stampsS = stamps(file);
        previousS = Arrays.stream(stampsS)
                .filter(stamp -> !Double.isNaN(stamp))
                .reduce(previousS, (earlier, later) -> later);
        rowsBefore += rows;
        rows = 0;
        if (chosen().unwrapper.wraps() > 0) {
            file.warn(
                    clock().dates()
                            ? "its times step back an hour, as clocks do in autumn; the recording continues, on the earlier time"
                            : "the counter in " + clock().title() + " rolls over; the recording continues");
        }
        return spread(stampsS, hasReading, packets);
    }

    private double[] stamps(SourceFile file) {
        double[] stampsS = IntStream.range(0, rows).mapToDouble(this::stampS).toArray();
        file.warnings()
                .count(
                        file.place(),
                        "rows dropped for having no time",
                        Arrays.stream(stampsS).filter(Double::isNaN).count());
        file.warnings()
                .count(
                        file.place(),
                        "rows dropped for a time far from all others",
                        RowOrder.dropOutliers(stampsS, previousS));
        for (int row = 0; row < rows; row++) {
            firstS = Double.isNaN(firstS) ? stampsS[row] : firstS;
            if (Math.abs(stampsS[row] - firstS) > LONGEST_SPAN_S || Math.abs(stampsS[row]) > Samples.LATEST_S) {
                throw new BadInputException(
                        file.place(),
                        "its time of " + stampsS[row] + " s in data row " + (rowsBefore + row + 1)
                                + " is over 100 years from its first, or from any clock's zero by over 3,000",
                        "Correct that time, or name the column's unit, as in time_ms");
            }
        }
        return stampsS;
    }

    private static double[] spread(double[] timesS, IntPredicate hasReading, @Nullable Packets packets) {
        for (int row = 0; packets != null && row < timesS.length; row++) {
            if (!Double.isNaN(timesS[row])) {
                timesS[row] = hasReading.test(row) ? packets.next(timesS[row]) : packets.latest(timesS[row]);
            }
        }
        return timesS;
    }

    /** A local date, in seconds, on this clock, which runs on through a change of the clocks. */
    public double ofDate(double dateS) {
        return chosen().unwrapper.unwrapDate(dateS);
    }

    /** What turns this clock into the time that the rows state. A count of seconds since 1970 is in UTC. */
    public UtcOffsets offsets() {
        Column column = chosen();
        if (column.dates.sawAny()) {
            return new UtcOffsets(column.dates.offsetS() != null, List.copyOf(column.offsets));
        }
        Integer ofStart = rowNumbers.dates.offsetS();
        return ofStart == null
                ? new UtcOffsets(startS == 0, List.of())
                : new UtcOffsets(true, List.of(new UtcOffsets.Change(startS, ofStart)));
    }
}
