package org.sagaimu.nd4j.internal;

import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** Checks one product and one solve, because a BLAS picks its kernels by processor, and a wrong one raises no error. */
final class KnownAnswers {
    /** Larger than a kernel's tile and no multiple of one, so that whole tiles and edges are both used. */
    private static final int SIZE = 67;

    private static final double TOLERANCE = 1e-6;
    private static boolean passed;

    private KnownAnswers() {}

    static synchronized void checkOnce() {
        if (!passed) {
            check(KnownAnswers::multiply, KnownAnswers::factor);
            passed = true;
        }
    }

    /** Computes B = AX, and then solves AX = B with the LU factors of A. Small integers make B exact in floats. */
    static void check(BinaryOperator<double[][]> multiply, UnaryOperator<double[][]> factor) {
        double[][] a = new double[SIZE][SIZE];
        double[][] x = new double[SIZE][SIZE];
        double[][] b = new double[SIZE][SIZE];
        for (int i = 0; i < SIZE; i++) {
            for (int j = 0; j < SIZE; j++) {
                // The diagonal dominates, so the factorisation swaps no rows.
                a[i][j] = i == j ? 4 * SIZE : (3 * i + 5 * j) % 7 - 3;
                x[i][j] = (2 * i + 7 * j) % 11 - 5;
            }
        }
        for (int i = 0; i < SIZE; i++) {
            for (int k = 0; k < SIZE; k++) {
                addScaled(b[i], a[i][k], x[k]);
            }
        }
        require("matrix product", multiply.apply(a, x), b);
        substitute(factor.apply(a), b);
        require("linear solve", b, x);
    }

    static double[][] multiply(double[][] left, double[][] right) {
        return Nd4j.create(left)
                .castTo(DataType.FLOAT)
                .mmul(Nd4j.create(right).castTo(DataType.FLOAT))
                .toDoubleMatrix();
    }

    /** L below the diagonal and U on and above it. LAPACK computes them with triangular solves and products. */
    static double[][] factor(double[][] matrix) {
        INDArray factors = Nd4j.create(matrix).castTo(DataType.DOUBLE).dup('f');
        Nd4j.getBlasWrapper().lapack().getrf(factors);
        return factors.toDoubleMatrix();
    }

    /** Replaces the right-hand sides with the solutions, by forward and back substitution. */
    private static void substitute(double[][] lu, double[][] sides) {
        for (int i = 0; i < SIZE; i++) {
            for (int k = 0; k < i; k++) {
                addScaled(sides[i], -lu[i][k], sides[k]);
            }
        }
        for (int i = SIZE - 1; i >= 0; i--) {
            for (int k = i + 1; k < SIZE; k++) {
                addScaled(sides[i], -lu[i][k], sides[k]);
            }
            for (int j = 0; j < SIZE; j++) {
                sides[i][j] /= lu[i][i];
            }
        }
    }

    private static void addScaled(double[] sum, double scale, double[] row) {
        for (int j = 0; j < SIZE; j++) {
            sum[j] += scale * row[j];
        }
    }

    private static void require(String operation, double[][] actual, double[][] expected) {
        for (int i = 0; i < SIZE; i++) {
            for (int j = 0; j < SIZE; j++) {
                if (Double.isNaN(actual[i][j]) || Math.abs(actual[i][j] - expected[i][j]) > TOLERANCE) {
                    throw new BackendUnavailableException("ND4J's native library gives a wrong answer to a known "
                            + operation + " on this machine. Use --engine cpu");
                }
            }
        }
    }
}
