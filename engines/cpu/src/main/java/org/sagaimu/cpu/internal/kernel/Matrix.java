package org.sagaimu.cpu.internal.kernel;

import java.util.Arrays;

/**
 * A row-major view of floats. Rows are padded to whole vectors; kernels may leave anything in the padding, and never
 * let it reach a real value.
 */
public record Matrix(float[] data, int offset, int rows, int columns, int stride) {
    /** A product reads a whole tile of rows even where fewer are left. */
    private static final int SPARE_ROWS = 6;

    /** Rows a multiple of this apart would all compete for a few cache sets. */
    private static final int CONFLICTING_STRIDE = 64;

    static Matrix padded(int rows, int columns, int lanes) {
        int stride = (columns + lanes - 1) / lanes * lanes;
        if (stride % CONFLICTING_STRIDE == 0) {
            stride += lanes;
        }
        return new Matrix(new float[(rows + SPARE_ROWS) * stride], 0, rows, columns, stride);
    }

    /** The index in {@link #data} at which a row starts. */
    public int row(int row) {
        return offset + row * stride;
    }

    public float get(int row, int column) {
        return data[row(row) + column];
    }

    public void set(int row, int column, float value) {
        data[row(row) + column] = value;
    }

    public void add(int row, int column, float value) {
        data[row(row) + column] += value;
    }

    public Matrix sliceRows(int first, int count) {
        return new Matrix(data, row(first), count, columns, stride);
    }

    /** Only for reading: the slice's padding is its neighbour's values. */
    public Matrix sliceColumns(int first, int count) {
        return new Matrix(data, offset + first, rows, count, stride);
    }

    public void clear() {
        Arrays.fill(data, offset, row(rows), 0);
    }

    /** Reads unpadded rows that start at {@code source[start]}. */
    public void copyFrom(float[] source, int start) {
        for (int row = 0; row < rows; row++) {
            System.arraycopy(source, start + row * columns, data, row(row), columns);
        }
    }

    /** Writes unpadded rows, starting at {@code target[start]}. */
    public void copyTo(float[] target, int start) {
        for (int row = 0; row < rows; row++) {
            System.arraycopy(data, row(row), target, start + row * columns, columns);
        }
    }

    /** Scalar, four rows at a time: on Java 17 that is as fast as vector shuffles. */
    public void transposeInto(Matrix target) {
        float[] from = data;
        float[] to = target.data;
        int row = 0;
        for (; row + 4 <= rows; row += 4) {
            int row0 = row(row);
            int row1 = row0 + stride;
            int row2 = row1 + stride;
            int row3 = row2 + stride;
            for (int column = 0, at = target.offset + row; column < columns; column++, at += target.stride) {
                to[at] = from[row0 + column];
                to[at + 1] = from[row1 + column];
                to[at + 2] = from[row2 + column];
                to[at + 3] = from[row3 + column];
            }
        }
        for (; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                target.set(column, row, get(row, column));
            }
        }
    }
}
