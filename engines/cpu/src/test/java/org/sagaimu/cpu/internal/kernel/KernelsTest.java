package org.sagaimu.cpu.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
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
            Matrix unpadded = Matrix.unpadded(k + 2 * m, 1);
            unpadded.copyFrom(make.vector(k + 2 * m), 0);
            kernels.addProductOfRows(unpadded.overlappingRows(0, 2, m, k), make.matrix(k, n), added.sliceRows(1, m));
            Matrix ofRows = make.matrix(m, n);
            kernels.productOfRows(make.matrix(m, k), make.matrix(k, n), ofRows);
            kernels.addRows(make.matrix(2 * m, n).everyNthRow(1, 2, m), set);
            kernels.addScaled(make.matrix(m, n), 0.3f, set);
            Matrix transposed = make.matrix(n, m);
            kernels.transpose(set, transposed);
            return List.of(set, added, ofRows, transposed);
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
    void columns(@ForAll @IntRange(min = 1, max = 40) int rows, @ForAll @IntRange(min = 1, max = 70) int columns) {
        assertVectorEqualsPlain(1e-3, (kernels, make) -> {
            Matrix a = make.matrix(rows, columns);
            Matrix sums = Matrix.ofRow(make.vector(columns));
            kernels.addColumnSums(a, sums.data());
            Matrix dots = make.matrix(1, columns);
            kernels.columnDots(a, make.matrix(rows, columns), 0.5f, dots);
            Matrix largest = make.matrix(1, columns);
            kernels.argmaxOfColumns(a, largest.data(), largest.offset());
            Matrix norms = make.matrix(1, columns);
            kernels.columnNorms(a, norms);
            kernels.divideRows(a, norms, 0.1f);
            Matrix difference = make.matrix(rows, columns);
            kernels.subtractScaledRows(make.matrix(rows, columns), a, norms, difference);
            Matrix repeated = make.matrix(rows, columns);
            kernels.repeatRow(dots, repeated);
            Matrix wider = make.matrix(rows, columns + 3);
            kernels.copyToSlice(a, wider.sliceColumns(1, columns));
            return List.of(sums, largest, difference, repeated, wider);
        });
    }

    @Property(seed = "6", tries = 40)
    void selection(@ForAll @IntRange(min = 1, max = 130) int rows, @ForAll @IntRange(min = 1, max = 20) int columns) {
        assertVectorEqualsPlain(0, (kernels, make) -> {
            Matrix matrix = make.matrix(rows, columns);
            int[] ranks = {0, rows / 10, rows / 2, rows - 1};
            kernels.selectInColumns(matrix, ranks);
            return Arrays.stream(ranks)
                    .mapToObj(rank -> matrix.sliceRows(rank, 1))
                    .toList();
        });
    }

    @Test
    void theLogarithmAndAsinhAreTheLibrarysUpToRounding() {
        Kernels kernels = new VectorKernels();
        Matrix x = kernels.allocate(1, 10_000);
        Matrix y = kernels.allocate(1, x.columns());
        Random random = new Random(1);
        for (int i = 0; i < x.columns(); i++) {
            x.set(0, i, (float) Math.exp(40 * Math.pow(2 * random.nextDouble() - 1, 5)));
        }
        float[] values = flat(x);
        kernels.asinh(x, -2, y);
        kernels.log(x.data(), x.offset(), x.columns());
        for (int i = 0; i < values.length; i++) {
            double tolerance = 3e-7 * (1 + Math.abs(Math.log(values[i])));
            assertThat((double) x.get(0, i)).isCloseTo(Math.log(values[i]), within(tolerance));
            assertThat((double) y.get(0, i))
                    .isCloseTo(-Math.log(2.0 * values[i] + Math.hypot(2.0 * values[i], 1)), within(tolerance));
        }
        x.copyFrom(Arrays.copyOf(new float[] {Float.NaN, Float.POSITIVE_INFINITY}, x.columns()), 0);
        kernels.log(x.data(), x.offset(), 2);
        assertThat(flat(x)).startsWith(Float.NaN, Float.NaN);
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
