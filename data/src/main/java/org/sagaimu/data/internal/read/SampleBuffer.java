package org.sagaimu.data.internal.read;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.table.Table;

/** Columns of samples that grow as rows are read. */
final class SampleBuffer {
    /** Above any sensor's raw counts, and small enough that squares and sums stay finite. */
    private static final double LARGEST = 1e9;

    private final float[][] columns;
    private int rows;

    SampleBuffer(int columns) {
        this.columns = new float[columns][1024];
    }

    /** The sample in a cell of the current row, NaN if it is missing. */
    static double sample(Table table, int column) {
        double value = table.number(column);
        if (Math.abs(value) > LARGEST) {
            throw table.refusal(
                    table.quote(column) + " is too large for a sensor's reading",
                    "Check the columns' order, or leave the cell empty");
        }
        return value;
    }

    void add(double[] row) {
        for (int column = 0; column < columns.length; column++) {
            if (rows == columns[column].length) {
                columns[column] = Arrays.copyOf(columns[column], 2 * rows);
            }
            columns[column][rows] = (float) row[column];
        }
        rows++;
    }

    int rows() {
        return rows;
    }

    /** A copy of the {@code index}th three columns, as {@code [axis][row]}. */
    float[][] sensor(int index) {
        return IntStream.range(0, Sensor.AXES)
                .mapToObj(axis -> Arrays.copyOf(columns[index * Sensor.AXES + axis], rows))
                .toArray(float[][]::new);
    }
}
