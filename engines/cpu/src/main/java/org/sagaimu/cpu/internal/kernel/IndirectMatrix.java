package org.sagaimu.cpu.internal.kernel;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The matrix {@code a[k][m] = data[rows[k] + columns[m]]}. A product reads its left operand one value at a time, so that
 * may lie in any order, and a convolution's patches need no copy (Dukhan 2019).
 */
public record IndirectMatrix(float[] data, int[] rows, int[] columns) {
    public static IndirectMatrix of(
            float[] data, int rows, IntUnaryOperator row, int columns, IntUnaryOperator column) {
        return new IndirectMatrix(
                data,
                IntStream.range(0, rows).map(row).toArray(),
                IntStream.range(0, columns).map(column).toArray());
    }

    /** The transpose, without a copy. */
    public static IndirectMatrix transposeOf(Matrix matrix) {
        return of(matrix.data(), matrix.columns(), column -> column, matrix.rows(), matrix::row);
    }

    public IndirectMatrix transposed() {
        return new IndirectMatrix(data, columns, rows);
    }

    float get(int row, int column) {
        return data[rows[row] + columns[column]];
    }

    /** A tile may ask for columns past the last, and gets the last. */
    int column(int column) {
        return columns[Math.min(column, columns.length - 1)];
    }
}
