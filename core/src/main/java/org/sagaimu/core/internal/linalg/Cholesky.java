package org.sagaimu.core.internal.linalg;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;

/** The factor {@code L} of {@code a + ridge I = L L'}, for a symmetric {@code a} with no negative eigenvalue. */
public final class Cholesky {
    private final DMatrixRMaj lower;

    /**
     * Factors the matrix, and leaves it unchanged.
     *
     * @throws ArithmeticException if the sum is not positive definite
     */
    public Cholesky(double[][] a, double ridge) {
        DMatrixRMaj sum = new DMatrixRMaj(a);
        for (int i = 0; i < a.length; i++) {
            sum.add(i, i, ridge);
        }
        CholeskyDecomposition_F64<DMatrixRMaj> factors = DecompositionFactory_DDRM.chol(a.length, true);
        boolean found = factors.decompose(sum);
        lower = factors.getT(null);
        if (!found || !Double.isFinite(lower.get(a.length - 1, a.length - 1))) {
            throw new ArithmeticException("a matrix of " + a.length + " rows is not positive definite");
        }
    }

    /** The solution {@code x} of {@code (a + ridge I) x = b}. */
    public double[] solve(double[] b) {
        double[] x = b.clone();
        TriangularSolver_DDRM.solveL(lower.data, x, x.length);
        // This runs along the rows of the factor. The library's own back substitution runs down its columns.
        for (int i = x.length - 1; i >= 0; i--) {
            x[i] /= lower.get(i, i);
            for (int j = 0; j < i; j++) {
                x[j] -= x[i] * lower.data[i * x.length + j];
            }
        }
        return x;
    }

    /** The solution for each row. */
    public double[][] solveEach(double[][] rows) {
        return Arrays.stream(rows).parallel().map(this::solve).toArray(double[][]::new);
    }

    /** The solution for each row. */
    public double[][] solveEach(float[][] rows) {
        return solveEach(Arrays.stream(rows).map(Vectors::doubles).toArray(double[][]::new));
    }

    /** The inverse of {@code L}, which whitens vectors whose covariance is the factored matrix. */
    public double[][] inverseFactor() {
        double[][] inverse = new double[lower.numRows][lower.numRows];
        for (int i = 0; i < inverse.length; i++) {
            double[] row = inverse[i];
            row[i] = 1 / lower.get(i, i);
            for (int k = 0; k < i; k++) {
                double factor = -lower.get(i, k) * row[i];
                double[] earlier = inverse[k];
                for (int j = 0; j <= k; j++) {
                    row[j] += factor * earlier[j];
                }
            }
        }
        return inverse;
    }
}
