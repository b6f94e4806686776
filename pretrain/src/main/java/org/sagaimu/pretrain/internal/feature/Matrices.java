package org.sagaimu.pretrain.internal.feature;

import smile.math.blas.UPLO;
import smile.math.matrix.Matrix;

/** Converts between rows of floats and Smile's matrices, whose products run on OpenBLAS. */
public final class Matrices {
    private Matrices() {}

    /** A matrix of zeros, with {@link OpenBlas} ready to multiply it. */
    public static Matrix zeros(int rows, int columns) {
        OpenBlas.load();
        return new Matrix(rows, columns);
    }

    /** A matrix of at least one row. */
    public static Matrix of(float[]... rows) {
        Matrix matrix = zeros(rows.length, rows[0].length);
        for (int row = 0; row < rows.length; row++) {
            for (int column = 0; column < rows[row].length; column++) {
                matrix.set(row, column, rows[row][column]);
            }
        }
        return matrix;
    }

    /** The rows of a matrix. */
    public static float[][] rows(Matrix matrix) {
        float[][] rows = new float[matrix.nrows()][matrix.ncols()];
        for (int row = 0; row < rows.length; row++) {
            for (int column = 0; column < rows[row].length; column++) {
                rows[row][column] = (float) matrix.get(row, column);
            }
        }
        return rows;
    }

    /** Solves {@code (a + ridge * I) x = b} for a symmetric {@code a} with no negative eigenvalue. It changes both. */
    public static Matrix solve(Matrix a, double ridge, Matrix b) {
        for (int i = 0; i < a.nrows(); i++) {
            a.add(i, i, ridge);
        }
        a.uplo(UPLO.LOWER).cholesky(true).solve(b);
        return b;
    }

    /** Turns the cosines of unit vectors into a Gaussian kernel in place, which falls by a factor of e over {@code bandwidth}. */
    public static Matrix gaussian(Matrix cosines, double bandwidth) {
        for (int column = 0; column < cosines.ncols(); column++) {
            for (int row = 0; row < cosines.nrows(); row++) {
                cosines.set(row, column, Math.exp((cosines.get(row, column) - 1) / bandwidth));
            }
        }
        return cosines;
    }

    /** The dot product of two vectors. */
    public static float dot(float[] a, float[] b) {
        float sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    /** Adds {@code factor * vector} to {@code sum}. */
    public static void addScaled(float factor, float[] vector, float[] sum) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * vector[i];
        }
    }

    /** A copy of the vector at unit length. A zero vector stays zero. */
    public static float[] unit(float[] vector) {
        float[] unit = new float[vector.length];
        addScaled((float) (1 / Math.sqrt(dot(vector, vector) + 1e-12)), vector, unit);
        return unit;
    }
}
