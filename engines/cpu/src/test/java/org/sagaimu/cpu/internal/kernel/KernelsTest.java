package org.sagaimu.cpu.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class KernelsTest {
    /** Runs a kernel on fresh random matrices and gives back its results. */
    private interface Call {
        List<Matrix> run(Kernels kernels, Operands operands);
    }

    /** Random values inside, and NaN in all padding: it must never reach a real value. */
    private record Operands(Kernels kernels, Random random) {
        Matrix matrix(int rows, int columns) {
            Matrix matrix = kernels.allocate(rows, columns);
            Arrays.fill(matrix.data(), Float.NaN);
            matrix.copyFrom(vector(rows * columns), 0);
            return matrix;
        }

        float[] vector(int size) {
            float[] values = new float[size];
            for (int i = 0; i < size; i++) {
                values[i] = 3 * (float) random.nextGaussian();
            }
            return values;
        }
    }

    private static void assertVectorEqualsPlain(double tolerance, Call call) {
        Kernels vector = new VectorKernels();
        Kernels plain = new PlainKernels();
        List<Matrix> actual = call.run(vector, new Operands(vector, new Random(1)));
        List<Matrix> expected = call.run(plain, new Operands(plain, new Random(1)));
        for (int i = 0; i < expected.size(); i++) {
            assertThat(flat(actual.get(i))).containsExactly(flat(expected.get(i)), within((float) tolerance));
        }
    }

    private static float[] flat(Matrix matrix) {
        float[] values = new float[matrix.rows() * matrix.columns()];
        matrix.copyTo(values, 0);
        return values;
    }

    @Property(seed = "1", tries = 40)
    void products(
            @ForAll @IntRange(min = 1, max = 20) int m,
            @ForAll @IntRange(min = 1, max = 207) int n,
            @ForAll @IntRange(min = 1, max = 13) int k) {
        assertVectorEqualsPlain(1e-4, (kernels, make) -> {
            Matrix set = make.matrix(m, n);
            Matrix added = make.matrix(m + 2, n);
            kernels.product(make.matrix(k, m), make.matrix(k, n), set);
            kernels.addProduct(make.matrix(k, m), make.matrix(k, n), added.sliceRows(1, m));
            kernels.addRowProduct(make.matrix(2, k), 1, make.matrix(k, n), added, m);
            IndirectMatrix overlapping =
                    IndirectMatrix.of(make.vector(k + 2 * m), k, row -> row, m, column -> 2 * column);
            kernels.addProduct(overlapping, make.matrix(k, n), added.sliceRows(1, m));
            kernels.addRows(make.matrix(2 * m, n).everyNthRow(1, 2, m), set);
            kernels.addScaled(make.matrix(m, n), 0.3f, set);
            Matrix transposed = make.matrix(n, m);
            kernels.transpose(set, transposed);
            return List.of(set, added, transposed);
        });
    }

    @Property(seed = "2", tries = 40)
    void reductions(@ForAll @IntRange(min = 1, max = 13) int rows, @ForAll @IntRange(min = 1, max = 207) int columns) {
        assertVectorEqualsPlain(2e-3, (kernels, make) -> {
            Matrix sums = Matrix.ofRow(make.vector(rows));
            kernels.addRowSums(make.matrix(rows, columns), sums.data());
            kernels.addRowDots(make.matrix(rows, columns), make.matrix(rows, columns), sums.data());
            Matrix standard = make.matrix(rows, columns);
            Matrix inverse = make.matrix(1, columns);
            Matrix dx = make.matrix(rows, columns);
            kernels.standardise(make.matrix(rows, columns), 0.1f, standard, inverse);
            kernels.layerNormBackward(make.matrix(rows, columns), make.vector(rows), standard, inverse, dx);
            return List.of(sums, standard, dx);
        });
    }

    @Property(seed = "3", tries = 40)
    void exponentials(
            @ForAll @IntRange(min = 1, max = 13) int rows, @ForAll @IntRange(min = 1, max = 207) int columns) {
        assertVectorEqualsPlain(5e-6, (kernels, make) -> {
            Matrix scores = make.matrix(rows, columns);
            Matrix gradient = make.matrix(rows, columns);
            kernels.softmax(scores, 20);
            kernels.softmaxBackward(scores, gradient, 0.1f);
            Matrix y = make.matrix(rows, columns);
            Matrix slope = make.matrix(rows, columns);
            kernels.gelu(make.matrix(rows, columns), y, slope);
            Matrix logistic = make.matrix(1, columns);
            kernels.sigmoid(logistic.data(), logistic.offset(), columns);
            return List.of(scores, gradient, y, slope, logistic);
        });
    }

    @Property(seed = "5", tries = 40)
    void columnsSumWithTheBitsOfRows(
            @ForAll @IntRange(min = 1, max = 40) int rows, @ForAll @IntRange(min = 1, max = 70) int columns) {
        for (Kernels kernels : List.of(new VectorKernels(), new PlainKernels())) {
            Operands make = new Operands(kernels, new Random(1));
            Matrix matrix = make.matrix(rows, columns);
            Matrix transposed = make.matrix(columns, rows);
            kernels.transpose(matrix, transposed);
            float[] ofRows = make.vector(rows);
            float[] ofColumns = ofRows.clone();
            kernels.addRowSums(matrix, ofRows);
            kernels.addColumnSums(transposed, ofColumns);
            assertThat(ofColumns).containsExactly(ofRows);
        }
    }

    @Property(seed = "6", tries = 40)
    void sorting(@ForAll @IntRange(min = 1, max = 130) int rows, @ForAll @IntRange(min = 1, max = 20) int columns) {
        assertVectorEqualsPlain(0, (kernels, make) -> {
            Matrix matrix = make.matrix(rows, columns);
            kernels.sortColumns(matrix);
            return List.of(matrix);
        });
    }

    @Test
    void theLogarithmIsTheLibrarysRounded() {
        Random random = new Random(1);
        DoubleStream.concat(
                        DoubleStream.of(0, -1, 1, 2, 0.5, 1e-310, 1e300, Double.NaN, Double.POSITIVE_INFINITY),
                        random.doubles(1_000_000).map(u -> Math.exp(100 * Math.pow(2 * u - 1, 5))))
                .filter(x -> Float.compare(Logarithm.of(x), (float) Math.log(x)) != 0)
                .forEach(x -> fail("differs at " + x));
    }

    @Test
    void geluIsTheExactOne() {
        Kernels kernels = new VectorKernels();
        Matrix x = kernels.allocate(1, 5);
        Matrix y = kernels.allocate(1, 5);
        x.copyFrom(new float[] {-40, -1, 0, 2, 40}, 0);
        kernels.gelu(x, y, kernels.allocate(1, 5));
        // x times the normal distribution function, from tables.
        assertThat(flat(y)).containsExactly(new float[] {0, -0.15865525f, 0, 2 * 0.97724987f, 40}, within(1e-6f));
    }

    @Test
    void withoutTheModuleItFallsBackAndWarnsOnce() throws Exception {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process process = new ProcessBuilder(
                        java, "-cp", System.getProperty("java.class.path"), ChooseTwice.class.getName())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(output)
                .containsOnlyOnce("--add-modules=jdk.incubator.vector")
                .contains("PlainKernels PlainKernels");
    }

    static final class ChooseTwice {
        public static void main(String[] arguments) {
            System.out.println(KernelChoice.fastest().getClass().getSimpleName() + " "
                    + KernelChoice.fastest().getClass().getSimpleName());
        }
    }

    @Property(seed = "4", tries = 20)
    void gruStepsBackWithTheSameBits(@ForAll @IntRange(min = 1, max = 16) int quarters) {
        int size = 4 * quarters;
        assertVectorEqualsPlain(0, (kernels, make) -> {
            GruCell cell = new GruCell(
                    size,
                    make.matrix(1, 3 * size),
                    make.matrix(1, 3 * size),
                    make.matrix(1, 3 * size),
                    make.matrix(2, size),
                    make.matrix(1, 3 * size),
                    make.matrix(1, 3 * size),
                    make.matrix(2, size));
            cell.stateGradients().set(1, 0, 1e-30f);
            kernels.gruBackward(cell, 0);
            assertThat(cell.inputGradient().get(0, size)).isZero();
            return List.of(cell.inputGradient(), cell.hiddenGradient(), cell.stateGradients());
        });
    }
}
