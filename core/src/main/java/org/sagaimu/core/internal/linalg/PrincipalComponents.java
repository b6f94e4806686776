package org.sagaimu.core.internal.linalg;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** Principal component analysis. */
public final class PrincipalComponents {
    private PrincipalComponents() {}

    /** The centred rows on the {@code count} directions of largest variance, {@code [row][component]}. */
    public static double[][] project(float[][] rows, int count) {
        float[][] centred = centred(rows);
        EigenDecomposition_F64<DMatrixRMaj> eigen = eigen(centred, /* withVectors= */ true);
        float[][] directions = IntStream.range(0, rows[0].length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -eigen.getEigenvalue(i).real))
                .limit(count)
                .map(i -> Vectors.floats(Objects.requireNonNull(eigen.getEigenVector(i)).data))
                .toArray(float[][]::new);
        return Matrices.dots(centred, directions);
    }

    /** How many directions the centred rows use: the exponential of the entropy of their singular values (Roy and Vetterli 2007). NaN for rows that are not finite. */
    public static double effectiveRank(float[][] rows) {
        if (!Arrays.stream(rows).allMatch(row -> Float.isFinite(Vectors.dot(row, row)))) {
            return Double.NaN;
        }
        EigenDecomposition_F64<DMatrixRMaj> eigen = eigen(centred(rows), /* withVectors= */ false);
        double[] singular = IntStream.range(0, rows[0].length)
                .mapToDouble(i -> eigen.getEigenvalue(i).real)
                .filter(value -> value > 0)
                .map(Math::sqrt)
                .toArray();
        double sum = Arrays.stream(singular).sum();
        return StrictMath.exp(-Arrays.stream(singular)
                .map(value -> value / sum * StrictMath.log(value / sum))
                .sum());
    }

    private static float[][] centred(float[][] rows) {
        float[] mean = Vectors.mean(rows);
        return Arrays.stream(rows).map(row -> Vectors.minus(row, mean)).toArray(float[][]::new);
    }

    private static EigenDecomposition_F64<DMatrixRMaj> eigen(float[][] centred, boolean withVectors) {
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(centred[0].length, withVectors, true);
        if (!eigen.decompose(new DMatrixRMaj(Matrices.gram(Matrices.transposed(centred))))) {
            throw new ArithmeticException("the eigenvalues of a covariance matrix did not converge");
        }
        return eigen;
    }
}
