package org.sagaimu.cpu.internal.kernel;

import java.util.Arrays;

/**
 * A row-major view of floats. Rows are padded to whole vectors; kernels may leave anything in the padding, and never
 * let it reach a real value. A single column, such as a pooled embedding, is not padded: its values lie side by side.
 */
public record Matrix(float[] data, int offset, int rows, int columns, int stride) {
    /** Products and transposes take a whole block of rows even where fewer are left. */
    private static final int SPARE_ROWS = 16;

    /** Rows a multiple of this apart would all compete for a few cache sets. */
    private static final int CONFLICTING_STRIDE = 64;

    /** After an array's 16-byte header this starts a cache line, if the JVM aligns objects to 64 bytes. */
    private static final int LINE_OFFSET = 12;

    static Matrix padded(int rows, int columns, int lanes) {
        int stride = columns == 1 ? 1 : (columns + lanes - 1) / lanes * lanes;
        if (stride % CONFLICTING_STRIDE == 0) {
            stride += lanes;
        }
        return new Matrix(new float[LINE_OFFSET + (rows + SPARE_ROWS) * stride], LINE_OFFSET, rows, columns, stride);
    }

    /** Rows that follow each other without padding. Kernels take it only as the left operand of a product. */
    public static Matrix unpadded(int rows, int columns) {
        return new Matrix(new float[rows * columns + SPARE_ROWS], 0, rows, columns, columns);
    }

    /** A plain array as one row, to be copied and cleared. Kernels take the array itself. */
    public static Matrix ofRow(float[] values) {
        return new Matrix(values, 0, 1, values.length, values.length);
    }

    /** The index in {@link #data} at which a row starts. */
    public int row(int row) {
        return offset + row * stride;
    }

    int rowOrLast(int row) {
        return row(Math.min(row, rows - 1));
    }

    /** The number of floats from the first row to the end of the last one's padding. */
    public int span() {
        return rows * stride;
    }

    boolean isColumn() {
        return stride == 1;
    }

    /** The values of a single column, as a row. */
    public Matrix asRow() {
        return new Matrix(data, offset, 1, rows, rows);
    }

    /** One row, as a single column. */
    public Matrix rowAsColumn(int row) {
        return new Matrix(data, row(row), columns, 1, 1);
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

    /** Most kernels may only read it, because its padding is its neighbour's values. */
    public Matrix sliceColumns(int first, int count) {
        return new Matrix(data, offset + first, rows, count, stride);
    }

    /** So many rows, {@code step} apart. The rows between count as its padding, so only some kernels may take it. */
    public Matrix everyNthRow(int first, int step, int count) {
        return new Matrix(data, row(first), count, columns, stride * step);
    }

    /** Each row is {@code length} consecutive values of an unpadded matrix, and starts {@code step} of its rows after the last. */
    public Matrix overlappingRows(int first, int step, int count, int length) {
        return new Matrix(data, row(first), count, length, stride * step);
    }

    public void clear() {
        Arrays.fill(data, offset, row(rows), 0);
    }

    /** Reads unpadded rows that start at {@code source[start]}. */
    public void copyFrom(float[] source, int start) {
        if (stride == columns) {
            System.arraycopy(source, start, data, offset, span());
            return;
        }
        for (int row = 0; row < rows; row++) {
            System.arraycopy(source, start + row * columns, data, row(row), columns);
        }
    }

    /** Copies the rows, with their padding, to a matrix of the same width. */
    public void copyAllTo(Matrix target) {
        System.arraycopy(data, offset, target.data, target.offset, span());
    }

    /** Copies {@code height} by {@code width} values from a corner here to a corner of {@code target}. */
    public void copyBlock(int row, int column, Matrix target, int toRow, int toColumn, int height, int width) {
        if (isColumn() && target.isColumn()) {
            System.arraycopy(data, row(row), target.data, target.row(toRow), height * width);
            return;
        }
        for (int r = 0; r < height; r++) {
            System.arraycopy(data, row(row + r) + column, target.data, target.row(toRow + r) + toColumn, width);
        }
    }

    /** Copies {@code count} values, which lie so many steps apart on each side. */
    public static void copyRun(
            float[] from, int fromStart, int fromStep, float[] to, int toStart, int toStep, int count) {
        if (fromStep == 1 && toStep == 1 && count > 0) {
            System.arraycopy(from, fromStart, to, toStart, count);
            return;
        }
        for (int i = 0; i < count; i++) {
            to[toStart + i * toStep] = from[fromStart + i * fromStep];
        }
    }

    /** Writes unpadded rows, starting at {@code target[start]}. */
    public void copyTo(float[] target, int start) {
        if (stride == columns) {
            System.arraycopy(data, offset, target, start, span());
            return;
        }
        for (int row = 0; row < rows; row++) {
            System.arraycopy(data, row(row), target, start + row * columns, columns);
        }
    }
}
