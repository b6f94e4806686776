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
        float[] mean = Vectors.mean(rows);
        float[][] centred =
                Arrays.stream(rows).map(row -> Vectors.minus(row, mean)).toArray(float[][]::new);
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(mean.length, true, true);
        if (!eigen.decompose(new DMatrixRMaj(Matrices.gram(Matrices.transposed(centred))))) {
            throw new ArithmeticException("the eigenvalues of a covariance matrix did not converge");
        }
        float[][] directions = IntStream.range(0, mean.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -eigen.getEigenvalue(i).real))
                .limit(count)
                .map(i -> Vectors.floats(Objects.requireNonNull(eigen.getEigenVector(i)).data))
                .toArray(float[][]::new);
        return Matrices.dots(centred, directions);
    }
}
