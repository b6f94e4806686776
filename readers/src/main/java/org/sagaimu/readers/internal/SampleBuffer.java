package org.sagaimu.readers.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.data.internal.signal.Unit;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.readers.internal.table.Table;

/** Some columns of a table, which grow as its rows are read. */
final class SampleBuffer {
    /** The most devices that a zigzag is looked for among. */
    private static final int MAX_SOURCES = 4;

    private static final Pattern GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

    private final int[] columns;
    private final float[][] values;
    private int rows;
    /** By column: whether it has a number that rules out a thousands separator, one like 1.201, and a whole one of three digits. */
    private final BitSet decimals = new BitSet();

    private final BitSet grouped = new BitSet();
    private final BitSet hundreds = new BitSet();

    /** Each three of the {@code columns} are a sensor's axes. */
    SampleBuffer(int... columns) {
        this.columns = columns;
        values = new float[columns.length][64];
    }

    /** Adds the table's current row, with NaN for a missing cell. */
    void read(Table table) {
        for (int i = 0; i < columns.length; i++) {
            double value = table.number(columns[i]);
            if (!decimals.get(i)) {
                noteForm(table, i, value);
            }
            if (Math.abs(value) > Samples.LARGEST) {
                throw table.refusal(
                        table.quote(columns[i]) + " is too large for a sensor's reading",
                        "Check the columns' order, or leave the cell empty");
            }
            if (rows == values[i].length) {
                values[i] = Arrays.copyOf(values[i], 2 * rows);
            }
            values[i][rows] = (float) value;
        }
        rows++;
    }

    private void noteForm(Table table, int i, double value) {
        if (value == Math.rint(value)) {
            hundreds.set(i, hundreds.get(i) || Math.abs(value) >= 100);
            decimals.set(i, Math.abs(value) >= 1000);
        } else if (!Double.isNaN(value)) {
            (GROUPED.matcher(table.raw(columns[i])).matches() ? grouped : decimals).set(i);
        }
    }

    /** Refuses a column such as 987, 1.201, 950, in which the mark separates thousands. */
    void requireNoThousands(SourceFile file) {
        for (int i = 0; i < columns.length; i++) {
            if (grouped.get(i) && hundreds.get(i) && !decimals.get(i)) {
                throw new BadInputException(
                        file.place(),
                        "column " + (columns[i] + 1)
                                + " has whole numbers up to 999 and others like 1.201, so the mark seems to separate thousands",
                        "Save the numbers with no thousands separator");
            }
        }
    }

    int rows() {
        return rows;
    }

    /** How far apart the first sensor's readings in two rows are; NaN if one is missing. */
    double distance(int row, int other) {
        double squares = 0;
        for (int axis = 0; axis < Sensor.AXES; axis++) {
            double step = values[axis][row] - values[axis][other];
            squares += step * step;
        }
        return Math.sqrt(squares);
    }

    /** Whether the first sensor's first readings lie far nearer to those a few rows back than to the one before. */
    boolean zigzags() {
        double[] distances = IntStream.rangeClosed(1, MAX_SOURCES)
                .mapToDouble(lag -> IntStream.range(MAX_SOURCES, Math.min(rows, 500))
                        .mapToDouble(row -> distance(row, row - lag))
                        .filter(Double::isFinite)
                        .average()
                        .orElse(Double.NaN))
                .toArray();
        return rows >= 100 && Arrays.stream(distances).anyMatch(distance -> 4 * distance < distances[0]);
    }

    /** Whether a row has all axes of the {@code index}th sensor. */
    boolean has(int index, int row) {
        int x = Sensor.AXES * index;
        return !Float.isNaN(values[x][row] + values[x + 1][row] + values[x + 2][row]);
    }

    /** Whether many readings of the first sensor, but not nearly all, repeat the one before. */
    boolean holdsValues() {
        long changes = IntStream.range(1, rows)
                .filter(row -> distance(row, row - 1) != 0)
                .count();
        return changes > 0.1 * rows && changes < 0.75 * rows;
    }

    /** The {@code index}th sensor in all rows, which are in time order. */
    Samples sensor(int index, double[] timesS, SourceFile file) {
        return sensor(index, timesS, IntStream.range(0, rows).toArray(), file);
    }

    /** The {@code index}th sensor in the given rows. Those that miss an axis are dropped, and counted. */
    Samples sensor(int index, double[] timesS, int[] order, SourceFile file) {
        Samples samples = Samples.complete(
                timesS, Arrays.copyOfRange(values, Sensor.AXES * index, Sensor.AXES * (index + 1)), order);
        file.warnings().count(file.place(), "readings dropped for an empty or NaN cell", order.length - samples.size());
        return samples;
    }

    /** The {@code index}th nine columns: acceleration in m/s2, rotation in rad/s, and the magnetic field. */
    Map<Sensor, Samples> nineAxes(int index, double[] timesS, SourceFile file) {
        return Map.of(
                Sensor.ACC,
                Unit.METRES_PER_S2.convert(sensor(3 * index, timesS, file)),
                Sensor.GYRO,
                sensor(3 * index + 1, timesS, file),
                Sensor.MAG,
                sensor(3 * index + 2, timesS, file));
    }
}
