package org.sagaimu.readers.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.LabelSpan;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.readers.internal.clock.Clock;
import org.sagaimu.readers.internal.clock.ClockChoice;
import org.sagaimu.readers.internal.clock.RowOrder;
import org.sagaimu.readers.internal.clock.RowTimes;
import org.sagaimu.readers.internal.header.TimeColumn;
import org.sagaimu.readers.internal.header.Triple;
import org.sagaimu.readers.internal.table.DateOrder;
import org.sagaimu.readers.internal.table.Dates;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.readers.internal.table.Table;

/** Reads one table in blocks of rows, so that its length does not matter. The first block settles its clock. */
final class TableFeed implements AutoCloseable {
    private static final int BLOCK_CELLS = 1 << 21;
    private static final int MAX_NAMED = 8;

    /**
     * Rows in time order, in the file's own units.
     *
     * @param restarts whether the clock starts again before them
     */
    record Block(Map<Triple, Samples> samples, Map<String, List<LabelSpan>> labels, boolean restarts) {}

    final SourceFile file;
    final RowTimes times;
    private final Table table;
    private final TableHeader heading;
    private final TableSettings settings;
    private final DataRows rows;
    private final List<LabelColumn> labelColumns = new ArrayList<>();
    private final List<KeyColumn> keys = new ArrayList<>();
    private final Deque<Block> blocks = new ArrayDeque<>();
    private List<Triple> triples;
    private SampleBuffer samples;
    private boolean streaming;
    private boolean ended;
    private long rowsRead;
    private long emptyRowsReported;
    private double lastS = Double.NEGATIVE_INFINITY;

    /** Takes over a table that {@link TableHeader#open} has found the start of, in a file that may or may not be opened again. */
    TableFeed(SourceFile file, Table table, TableSettings settings, Selection selection, boolean reopens) {
        this.file = file;
        this.table = table;
        this.settings = settings;
        heading = TableHeader.read(file, table, settings.columns(), selection);
        if (heading.triples().isEmpty()) {
            throw table.refusal(
                    "the rows of its header do not name the x, y and z of a sensor alike",
                    "Name the columns in order with --columns");
        }
        rows = new DataRows(file, table, heading, selection);
        triples = heading.triples();
        DateOrder order = Optional.ofNullable(settings.dateOrder())
                .or(() -> DateOrder.statedIn(Stream.concat(heading.names().stream(), table.preamble().stream())
                        .toList()))
                .or(() -> reopens ? orderOfDates() : Optional.empty())
                .orElse(null);
        times = new RowTimes(heading.times(), settings.dateOrder(), order, table.preamble());
        samples = new SampleBuffer(TableHeader.axes(triples));
        for (int column : heading.others()) {
            if (Triple.isAxis(heading.names().get(column))) {
                file.warn("'" + heading.names().get(column)
                        + "' is left out, as it is not one of a sensor's three axes; is one of x, y and z missing?");
            }
            if (!selection.cells().containsKey(heading.name(column))) {
                labelColumns.add(new LabelColumn(heading.name(column), column));
                keys.add(new KeyColumn(heading.name(column), column));
            }
        }
    }

    /** Where the first date allows both orders, reads ahead in a copy of the table for one that does not. */
    private Optional<DateOrder> orderOfDates() {
        for (TimeColumn time : heading.atData() ? heading.times() : List.<TimeColumn>of()) {
            Dates first = new Dates();
            if (!table.isNumber(time.column())
                    && !Double.isNaN(first.seconds(time.text(table)))
                    && first.guess() != null) {
                try (Table ahead = TableHeader.open(file.muted(), settings.columns())) {
                    ahead.requireWidth(table.width());
                    ahead.padShortRows();
                    return DateOrder.shownBy(Stream.iterate(ahead.next(), more -> more, more -> ahead.next())
                            .map(more -> time.text(ahead))
                            .iterator());
                }
            }
        }
        return Optional.empty();
    }

    TableHeader heading() {
        return heading;
    }

    /** Before any row is read: whether the header is only a note's words x, y and z, with no numbers under them. */
    boolean isProse() {
        return heading.names().size() > 2 * Sensor.AXES
                && triples.stream().allMatch(triple -> triple.stem().isEmpty())
                && (!heading.atData()
                        || IntStream.range(0, heading.names().size())
                                        .filter(table::isNumber)
                                        .count()
                                < 2);
    }

    /** Whether ActiLife wrote the table, which repeats the last reading for as long as the device slept. */
    boolean fillsGaps() {
        return Headerless.isActiLife(table.preamble());
    }

    List<KeyColumn> keys() {
        return keys;
    }

    /** The rows held. */
    SampleBuffer samples() {
        return samples;
    }

    int blockRows() {
        return BLOCK_CELLS / Math.max(8, heading.names().size());
    }

    /** Reads on until so many rows are held, and says whether they are; if not, the table has ended. */
    boolean fill(int count) {
        while (samples.rows() < count && rows.next()) {
            int row = samples.rows();
            rowsRead++;
            times.read(table, rows.number());
            labelColumns.forEach(column -> column.read(table, row));
            for (KeyColumn key : keys) {
                key.read(table, row);
                if (streaming && key.isAlternating()) {
                    throw Interleaving.refusal(file, key);
                }
            }
            samples.read(table);
        }
        ended = samples.rows() < count;
        return !ended;
    }

    /** Whether the table has been read to its end. */
    boolean hasEnded() {
        return ended;
    }

    /** Reads to the end, and counts the rows of each value of a column, of which it keeps one more than is allowed. */
    Map<String, Long> countValues(KeyColumn key) {
        Map<String, Long> counts = new HashMap<>();
        IntStream.range(0, samples.rows())
                .map(key::code)
                .forEach(code -> counts.merge(code < 0 ? "" : key.values().get(code), 1L, Long::sum));
        while (counts.size() <= KeyColumn.MAX_VALUES && rows.next()) {
            counts.merge(table.isMissing(key.column) ? "" : table.text(key.column), 1L, Long::sum);
        }
        return counts;
    }

    /** The rows held in time order, with a new array wherever the clock starts again; none without a usable clock. */
    List<int[]> timeOrders() {
        try {
            settle(file.muted(), false, null);
            return RowOrder.of(times.peek(file, this::hasReading), file.muted());
        } catch (BadInputException noClock) {
            return List.of();
        } finally {
            times.unsettle();
        }
    }

    private void settle(SourceFile reporting, boolean shared, @Nullable Clock lead) {
        Double rateHz = settings.rateHz() != null
                ? settings.rateHz()
                : TimeColumn.rateIn(table.preamble())
                        .map(rate -> TableSettings.checkedRate(rate, file.place()))
                        .orElse(null);
        times.settle(
                new ClockChoice(reporting, rateHz, shared || settings.rateHz() == null, shared, lead),
                this::hasReading,
                samples.holdsValues());
    }

    private boolean hasReading(int row) {
        return samples.has(0, row);
    }

    /**
     * Settles the clock on the rows held so far, and returns their longest part to judge the sensors by.
     *
     * @param shared whether other tables must agree with the clock
     * @param lead the clock of the first of them, if this is a later one
     */
    Map<Triple, Samples> probe(boolean shared, @Nullable Clock lead) {
        rows.requireMostWhole();
        samples.requireNoThousands(file);
        if (samples.rows() < 2) {
            throw new BadInputException(file.place(), "it has fewer than two samples", "Remove it from the dataset");
        }
        labelColumns.forEach(LabelColumn::judge);
        if (samples.zigzags()) {
            file.warn(
                    "its signal zigzags, as if the rows of several devices or sensors took turns; a column named device or sensor would part them");
        }
        settle(file, shared, lead);
        // What is dropped is counted when the rows are taken, not now.
        SourceFile muted = file.muted();
        double[] timesS = times.peek(file, this::hasReading);
        int[] order = RowOrder.of(timesS, muted).stream()
                .max(Comparator.comparingInt(part -> part.length))
                .orElse(new int[0]);
        return samplesOf(triples, timesS, order, muted);
    }

    List<String> ignoredColumns() {
        List<String> names = labelColumns.stream()
                .filter(LabelColumn::isOther)
                .map(LabelColumn::name)
                .toList();
        return names.size() <= MAX_NAMED
                ? names
                : Stream.concat(
                                names.stream().limit(MAX_NAMED),
                                Stream.of("and " + (names.size() - MAX_NAMED) + " more"))
                        .toList();
    }

    /** The time up to which blocks have been made. */
    double lastS() {
        return lastS;
    }

    /** Whether blocks have been made that are yet to be taken. */
    boolean hasBlocks() {
        return !blocks.isEmpty();
    }

    /** The next block, of about so many new rows at most; none at the end. */
    Optional<Block> next(int count) {
        while (blocks.isEmpty() && (fill(count) || samples.rows() > 0)) {
            keep(triples);
        }
        return Optional.ofNullable(blocks.poll());
    }

    /** Turns the rows held into blocks, and from now on reads these sensors alone. */
    void keep(List<Triple> wanted) {
        if (times.endsInJump()) {
            fill(samples.rows() + 1);
        }
        double[] timesS = times.take(file, this::hasReading);
        boolean later = false;
        for (int[] order : RowOrder.of(timesS, file)) {
            boolean restarts = later || timesS[order[0]] < lastS - RowOrder.RESTART_S;
            file.warnings()
                    .count(file.place(), "new starts of the clock, with the recording split there", restarts ? 1 : 0);
            Map<String, List<LabelSpan>> labels = new TreeMap<>();
            for (LabelColumn column : labelColumns) {
                if (column.holdsLabels()
                        && labels.put(column.name(), column.spans(order, timesS, settings.className())) != null) {
                    throw new BadInputException(
                            file.place(), "two columns are named " + column.name(), "Rename or remove one");
                }
            }
            blocks.add(new Block(samplesOf(wanted, timesS, order, file), labels, restarts));
            lastS = timesS[order[order.length - 1]];
            later = true;
        }
        if (times.clock().countsRows()) {
            long empty = rows.number() + 1 - rowsRead;
            file.warnings()
                    .count(
                            file.place(),
                            "empty or cut rows taken for missing samples, as there is no clock",
                            empty - emptyRowsReported);
            emptyRowsReported = Math.max(empty, emptyRowsReported);
        }
        triples = wanted;
        samples = new SampleBuffer(TableHeader.axes(wanted));
        keys.removeIf(key -> !key.namesIdentity() || (!streaming && key.isAlternating()));
        streaming = true;
    }

    private Map<Triple, Samples> samplesOf(List<Triple> wanted, double[] timesS, int[] order, SourceFile reporting) {
        Map<Triple, Samples> all = new LinkedHashMap<>();
        wanted.forEach(triple -> all.put(triple, samples.sensor(triples.indexOf(triple), timesS, order, reporting)));
        return all;
    }

    @Override
    public void close() {
        table.close();
    }
}
