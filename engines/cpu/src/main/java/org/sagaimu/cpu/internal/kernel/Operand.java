package org.sagaimu.cpu.internal.kernel;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * The left operand of a product, {@code a[m][k] = data[rows[m] + terms[k]]}. A product reads it one value at a time, so
 * it may lie in any order. A transpose, or the patches of a convolution, thus need no copy (Dukhan 2019).
 */
public record Operand(float[] data, int[] rows, int[] terms) {
    public static Operand of(Matrix matrix) {
        return of(matrix.data(), matrix.rows(), matrix::row, matrix.columns(), column -> column);
    }

    public static Operand of(float[] data, int rows, IntUnaryOperator row, int terms, IntUnaryOperator term) {
        Operand operand = new Operand(data, new int[rows], new int[terms]);
        Arrays.setAll(operand.rows, row);
        Arrays.setAll(operand.terms, term);
        return operand;
    }

    public Operand transposed() {
        return new Operand(data, terms, rows);
    }

    float get(int m, int k) {
        return data[rows[m] + terms[k]];
    }

    /** Where a row starts. A tile may ask for rows past the last, and gets the last. */
    int row(int m) {
        return rows[Math.min(m, rows.length - 1)];
    }
}
