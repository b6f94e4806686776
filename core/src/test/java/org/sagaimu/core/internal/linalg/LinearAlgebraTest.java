package org.sagaimu.core.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.core.internal.Parallel;

class LinearAlgebraTest {
    private static float[][] gaussian(int rows, int columns, Random random) {
        return Stream.generate(() -> Vectors.floats(DoubleStream.generate(random::nextGaussian)
                        .limit(columns)
                        .toArray()))
                .limit(rows)
                .toArray(float[][]::new);
    }

    private static RealMatrix reference(float[][] rows) {
        return MatrixUtils.createRealMatrix(
                Arrays.stream(rows).map(Vectors::doubles).toArray(double[][]::new));
    }

    private static double distance(double[][] found, RealMatrix expected) {
        return MatrixUtils.createRealMatrix(found).subtract(expected).getFrobeniusNorm();
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 1", "3, 5, 2", "129, 33, 1025", "2000, 7, 31", "5, 2000, 70"})
    void productsAgreeWithCommonsMath(int rows, int depth, int columns) {
        Random random = new Random(rows);
        float[][] a = gaussian(rows, depth, random);
        float[][] b = gaussian(depth, columns, random);
        RealMatrix product = reference(a).multiply(reference(b));
        assertThat(distance(Matrices.times(a, b), product)).isLessThan(1e-10);
        assertThat(distance(Matrices.dots(a, Matrices.transposed(b)), product)).isLessThan(1e-10);
        assertThat(distance(Matrices.gram(a), reference(a).multiply(reference(a).transpose())))
                .isLessThan(1e-10);
        assertThat(reference(Matrices.combine(reference(a).getData(), b))
                        .subtract(product)
                        .getFrobeniusNorm())
                .isLessThan(1e-7 * product.getFrobeniusNorm());
        assertThat(Matrices.inBlocks(a, block -> Matrices.times(block, b)))
                .isDeepEqualTo(Matrices.floats(Matrices.times(a, b)));
    }

    @Property(tries = 5, seed = "1")
    void theBitsOfAProductDoNotDependOnTheThreads(@ForAll long seed) {
        float[][] rows = gaussian(300, 50, new Random(seed));
        assertThat(Parallel.withThreads(1, () -> Matrices.gram(rows)))
                .isDeepEqualTo(Parallel.withThreads(2, () -> Matrices.gram(rows)));
    }

    /**
     * The matrix is {@code H D H} for a random reflection {@code H}, so its inverse is known without a solver. The error of a
     * stable one is about the condition number times the precision of a double.
     */
    @ParameterizedTest
    @CsvSource({
        "1, 1",
        "2, 1e6",
        "15, 1e2",
        "16, 1e12",
        "17, 1e6",
        "32, 1e2",
        "33, 1e10",
        "257, 1e12",
        "600, 1e4",
        "2000, 1e10"
    })
    void solvesAgreeWithAKnownInverse(int size, double condition) {
        Random random = new Random(size);
        double[] v = DoubleStream.generate(random::nextGaussian).limit(size).toArray();
        double norm = Math.sqrt(dot(v, v));
        Arrays.setAll(v, i -> v[i] / norm);
        double ridge = 0.5 / condition;
        double[] eigenvalues = IntStream.range(0, size)
                .mapToDouble(i -> Math.pow(condition, -i / Math.max(1.0, size - 1)))
                .toArray();
        double[][] a = reflected(v, eigenvalues);
        double[][] inverse = reflected(
                v, Arrays.stream(eigenvalues).map(value -> 1 / (value + ridge)).toArray());
        double[] b = DoubleStream.generate(random::nextGaussian).limit(size).toArray();
        double[] expected =
                Arrays.stream(inverse).mapToDouble(row -> dot(row, b)).toArray();
        double tolerance = 1e-14 * condition * Math.sqrt(dot(expected, expected));

        Cholesky factors = new Cholesky(a, ridge);
        assertThat(factors.solve(b)).containsExactly(expected, within(tolerance));
        double[] whitened = Arrays.stream(factors.inverseFactor())
                .mapToDouble(row -> dot(row, b))
                .toArray();
        assertThat(dot(whitened, whitened)).isCloseTo(dot(b, expected), within(tolerance * Math.sqrt(dot(b, b))));
    }

    private static double[][] reflected(double[] v, double[] diagonal) {
        double vdv = IntStream.range(0, v.length)
                .mapToDouble(i -> v[i] * v[i] * diagonal[i])
                .sum();
        double[][] matrix = new double[v.length][v.length];
        IntStream.range(0, v.length)
                .forEach(i -> Arrays.setAll(
                        matrix[i],
                        j -> (i == j ? diagonal[i] : 0) + v[i] * v[j] * (4 * vdv - 2 * (diagonal[i] + diagonal[j]))));
        return matrix;
    }

    private static double dot(double[] a, double[] b) {
        return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1, Double.NaN})
    void aMatrixThatIsNotPositiveDefiniteIsRefused(double corner) {
        assertThatThrownBy(() -> new Cholesky(new double[][] {{corner, 0}, {0, 1}}, 0.1))
                .isInstanceOf(ArithmeticException.class);
    }

    @Property(tries = 20, seed = "1")
    void principalComponentsAgreeWithTheSingularVectors(
            @ForAll long seed, @ForAll @IntRange(min = 3, max = 200) int count) {
        float[][] rows = gaussian(count, 9, new Random(seed));
        float[] mean = Vectors.mean(rows);
        SingularValueDecomposition svd = new SingularValueDecomposition(reference(
                Arrays.stream(rows).map(row -> Vectors.minus(row, mean)).toArray(float[][]::new)));
        RealMatrix expected = svd.getU().multiply(svd.getS());
        double[][] found = PrincipalComponents.project(rows, 2);
        for (int i = 0; i < 2 * count; i++) {
            assertThat(Math.abs(found[i / 2][i % 2]))
                    .isCloseTo(Math.abs(expected.getEntry(i / 2, i % 2)), within(1e-4));
        }
    }

    @Test
    void theEffectiveRankCountsEqualDirectionsAndDiscountsWeakOnes() {
        float[][] plane = {{1, 0, 5}, {-1, 0, 5}, {0, 1, 5}, {0, -1, 5}};
        float[][] flattened = {{3, 0, 5}, {-3, 0, 5}, {0, 1, 5}, {0, -1, 5}};

        assertThat(PrincipalComponents.effectiveRank(plane)).isCloseTo(2, within(1e-6));
        assertThat(PrincipalComponents.effectiveRank(flattened))
                .isCloseTo(Math.pow(0.75, -0.75) * Math.pow(0.25, -0.25), within(1e-6));
    }
}
