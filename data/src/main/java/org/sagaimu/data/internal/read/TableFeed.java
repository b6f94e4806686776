package org.sagaimu.data.internal.read;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.LabelSpan;
import org.sagaimu.data.internal.header.TimeColumn;
import org.sagaimu.data.internal.header.Triple;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.data.internal.table.Dates;
import org.sagaimu.data.internal.table.SourceFile;
import org.sagaimu.data.internal.table.Table;
import org.sagaimu.data.internal.table.Warnings;

/** Reads one table in blocks of rows, so that its length does not matter. The first block settles its clock. */
final class TableFeed implements AutoCloseable {
    private static final int BLOCK_CELLS = 1 << 21;
    private static final int MOST_NAMED = 8;
    private static final double LONGEST_SPAN_S = 100 * 365.25 * 86_400;

    /**
     * Rows in time order, in the file's own units.
     *
     * @param restarts whether the clock starts again before them
     */
    record Block(Map<Triple, Samples> samples, Map<String, List<LabelSpan>> labels, boolean restarts) {}

    final SourceFile file;
    private final Table table;
    private final Heading heading;
    private final TableSettings settings;
    private final List<LabelColumn> labelColumns;
    private final List<Dates> dates;
    private final Deque<Block> blocks = new ArrayDeque<>();
    private List<Triple> triples;
    private SampleBuffer samples;
    private double[][] ticks;
    private @Nullable Clock clock;
    private boolean atUnreadRow;
    private long rowsBefore;
    private double firstS = Double.NaN;
    private double lastS = Double.NEGATIVE_INFINITY;

    /** Takes over a table that {@link Heading#open} has found the start of. */
    TableFeed(SourceFile file, Table table, TableSettings settings) {
        this.file = file;
        this.table = table;
        this.settings = settings;
        heading = Heading.read(file, table, settings.columns());
        atUnreadRow = heading.atData();
        triples = heading.triples();
        labelColumns = heading.others(file);
        dates = heading.times().stream().map(time -> new Dates()).toList();
        samples = new SampleBuffer(Heading.axes(triples));
        ticks = new double[dates.size()][64];
    }

    int blockRows() {
        return BLOCK_CELLS / Math.max(8, heading.names().size());
    }

    /** Reads on until so many rows are held, and says whether they are; if not, the table has ended. */
    boolean fill(int rows) {
        while (samples.rows() < rows && (atUnreadRow || table.next())) {
            atUnreadRow = false;
            int row = samples.rows();
            for (int i = 0; i < ticks.length; i++) {
                if (clock == null || clock.column() == i) {
                    ticks[i] = row < ticks[i].length ? ticks[i] : Arrays.copyOf(ticks[i], 2 * row);
                    ticks[i][row] = table.time(heading.times().get(i).column(), dates.get(i));
                }
            }
            labelColumns.forEach(column -> column.read(table, row));
            samples.read(table);
        }
        return samples.rows() >= rows;
    }

    /** Settles the clock on the rows held so far, and returns their longest part to judge the sensors by. */
    Map<Triple, Samples> probe(boolean sharesClock) {
        if (samples.rows() < 2) {
            throw new BadInputException(file.place(), "it has fewer than two samples", "Remove it from the dataset");
        }
        for (LabelColumn column : labelColumns) {
            column.judge();
            if (column.namesSensors()) {
                throw new BadInputException(
                        file.place(),
                        "by its column " + column.name() + ", its rows are from several sensors",
                        "Save each sensor's rows as a file named after it, or skip that column with - in --columns");
            }
        }
        List<Clock.Candidate> candidates = IntStream.range(0, ticks.length)
                .mapToObj(i -> new Clock.Candidate(
                        heading.times().get(i),
                        Arrays.copyOf(ticks[i], samples.rows()),
                        dates.get(i).sawAny()))
                .toList();
        Double rateHz = settings.rateHz() != null
                ? settings.rateHz()
                : TimeColumn.rateIn(table.preamble())
                        .map(rate -> TableSettings.checkedRate(rate, file.place()))
                        .orElse(null);
        clock = Clock.choose(file, candidates, rateHz, sharesClock);
        if (clock.column() != Clock.ROWS && dates.get(clock.column()).guessedOrder()) {
            file.warn("its dates could have the day or the month first; only the times that are shown depend on that");
        }

        // What is dropped is counted when the rows are taken, not now.
        SourceFile unheard = new SourceFile(file.name(), file.place(), file.opener(), new Warnings());
        double[] timesS = timesS();
        int[] order = Collections.max(RowOrder.of(timesS, unheard), Comparator.comparingInt(part -> part.length));
        return samplesOf(triples, timesS, order, unheard);
    }

    Clock clock() {
        return Objects.requireNonNull(clock);
    }

    List<String> ignoredColumns() {
        List<String> names = labelColumns.stream()
                .filter(LabelColumn::isOther)
                .map(LabelColumn::name)
                .toList();
        return names.size() <= MOST_NAMED
                ? names
                : Stream.concat(
                                names.stream().limit(MOST_NAMED),
                                Stream.of("and " + (names.size() - MOST_NAMED) + " more"))
                        .toList();
    }

    /** The time up to which blocks have been made. */
    double lastS() {
        return lastS;
    }

    /** The next block, of at most so many new rows; none at the end. */
    Optional<Block> next(int rows) {
        while (blocks.isEmpty() && (fill(rows) || samples.rows() > 0)) {
            keep(triples);
        }
        return Optional.ofNullable(blocks.poll());
    }

    /** Turns the rows held into blocks, and from now on reads these sensors alone. */
    void keep(List<Triple> wanted) {
        double[] timesS = timesS();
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
        rowsBefore += samples.rows();
        triples = wanted;
        samples = new SampleBuffer(Heading.axes(wanted));
    }

    private Map<Triple, Samples> samplesOf(List<Triple> wanted, double[] timesS, int[] order, SourceFile hearer) {
        Map<Triple, Samples> all = new LinkedHashMap<>();
        wanted.forEach(triple -> all.put(triple, samples.sensor(triples.indexOf(triple), timesS, order, hearer)));
        return all;
    }

    private double[] timesS() {
        Clock chosen = clock();
        double[] timesS = new double[samples.rows()];
        for (int row = 0; row < timesS.length; row++) {
            timesS[row] = (chosen.column() == Clock.ROWS ? (double) (rowsBefore + row) : ticks[chosen.column()][row])
                            / chosen.ticksPerSecond()
                    + 0.0;
            firstS = Double.isNaN(firstS) ? timesS[row] : firstS;
            if (Math.abs(timesS[row] - firstS) > LONGEST_SPAN_S || Math.abs(timesS[row]) > Samples.LATEST_S) {
                throw new BadInputException(
                        file.place(),
                        "its time of " + timesS[row] + " s in data row " + (rowsBefore + row + 1)
                                + " is over 100 years from its first, or from any clock's zero by over 3,000",
                        "Correct that time, or name the column's unit, as in time_ms");
            }
        }
        return timesS;
    }

    @Override
    public void close() {
        table.close();
    }
}
