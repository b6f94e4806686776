package org.sagaimu.cpu.internal.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.sagaimu.cpu.internal.kernel.Lanes.LANES;
import static org.sagaimu.cpu.internal.kernel.Lanes.SPECIES;

import jdk.incubator.vector.FloatVector;

/** The kernels at the machine's own vector width. Value-by-value kernels run straight through the padding. */
final class VectorKernels implements Kernels {
    /** For a single column, which has no padding to take the rest of a vector. */
    private final Kernels plain = new PlainKernels();

    private final VectorSums overTime = new VectorSums();
    private final VectorSort sort = new VectorSort();

    @Override
    public Matrix allocate(int rows, int columns) {
        return Matrix.padded(rows, columns, LANES);
    }

    @Override
    public void product(Matrix a, Matrix b, Matrix c) {
        VectorProducts.product(a, /* byRows= */ false, b, c, /* add= */ false);
    }

    @Override
    public void addProduct(Matrix a, Matrix b, Matrix c) {
        VectorProducts.product(a, /* byRows= */ false, b, c, /* add= */ true);
    }

    @Override
    public void productOfRows(Matrix a, Matrix b, Matrix c) {
        VectorProducts.product(a, /* byRows= */ true, b, c, /* add= */ false);
    }

    @Override
    public void addProductOfRows(Matrix a, Matrix b, Matrix c) {
        VectorProducts.product(a, /* byRows= */ true, b, c, /* add= */ true);
    }

    @Override
    public void addRowProduct(Matrix a, int aRow, Matrix b, Matrix c, int cRow) {
        VectorProducts.addRowProduct(a, aRow, b, c, cRow);
    }

    @Override
    public void transpose(Matrix source, Matrix target) {
        VectorTranspose.transpose(source, target);
    }

    @Override
    public void add(Matrix a, Matrix b, Matrix sum) {
        int size = sum.span();
        for (int i = 0; i < size; i += LANES) {
            fromArray(SPECIES, a.data(), a.offset() + i)
                    .add(fromArray(SPECIES, b.data(), b.offset() + i))
                    .intoArray(sum.data(), sum.offset() + i);
        }
    }

    @Override
    public void addRows(Matrix a, Matrix sum) {
        if (sum.columns() == 1) {
            addRun(a.data(), a.offset(), a.stride(), sum.data(), sum.offset(), sum.stride(), sum.rows());
            return;
        }
        for (int n = 0; n < sum.columns(); n += LANES) {
            for (int r = 0; r < sum.rows(); r++) {
                fromArray(SPECIES, sum.data(), sum.row(r) + n)
                        .add(fromArray(SPECIES, a.data(), a.row(r) + n))
                        .intoArray(sum.data(), sum.row(r) + n);
            }
        }
    }

    @Override
    public void addScaled(Matrix a, float factor, Matrix sum) {
        int i = 0;
        for (int size = sum.span(); i + LANES <= size; i += LANES) {
            fromArray(SPECIES, a.data(), a.offset() + i)
                    .mul(factor)
                    .add(fromArray(SPECIES, sum.data(), sum.offset() + i))
                    .intoArray(sum.data(), sum.offset() + i);
        }
        for (; i < sum.span(); i++) {
            sum.data()[sum.offset() + i] += factor * a.data()[a.offset() + i];
        }
    }

    @Override
    public void addRun(float[] from, int fromStart, int fromStep, float[] to, int toStart, int toStep, int count) {
        int i = 0;
        for (int whole = fromStep == 1 && toStep == 1 ? count : 0; i + LANES <= whole; i += LANES) {
            fromArray(SPECIES, to, toStart + i)
                    .add(fromArray(SPECIES, from, fromStart + i))
                    .intoArray(to, toStart + i);
        }
        for (; i < count; i++) {
            to[toStart + i * toStep] += from[fromStart + i * fromStep];
        }
    }

    @Override
    public void addTimes(Matrix a, Matrix b, Matrix sum) {
        int size = sum.span();
        for (int i = 0; i < size; i += LANES) {
            fromArray(SPECIES, a.data(), a.offset() + i)
                    .fma(fromArray(SPECIES, b.data(), b.offset() + i), fromArray(SPECIES, sum.data(), sum.offset() + i))
                    .intoArray(sum.data(), sum.offset() + i);
        }
    }

    @Override
    public void fillRows(float[] values, Matrix y) {
        if (y.isColumn()) {
            y.copyFrom(values, 0);
            return;
        }
        for (int r = 0; r < y.rows(); r++) {
            FloatVector value = broadcast(SPECIES, values[r]);
            for (int t = 0; t < y.columns(); t += LANES) {
                value.intoArray(y.data(), y.row(r) + t);
            }
        }
    }

    @Override
    public void repeatRow(Matrix row, Matrix y) {
        if (y.isColumn()) {
            plain.repeatRow(row, y);
            return;
        }
        for (int n = 0; n < y.columns(); n += LANES) {
            FloatVector values = fromArray(SPECIES, row.data(), row.offset() + n);
            for (int r = 0; r < y.rows(); r++) {
                values.intoArray(y.data(), y.row(r) + n);
            }
        }
    }

    @Override
    public void copyToSlice(Matrix a, Matrix target) {
        if (a.columns() < LANES) {
            plain.copyToSlice(a, target);
            return;
        }
        for (int n = 0; n < a.columns(); n += LANES) {
            // The last vector overlaps the one before it.
            int first = Math.min(n, a.columns() - LANES);
            for (int r = 0; r < a.rows(); r++) {
                fromArray(SPECIES, a.data(), a.row(r) + first).intoArray(target.data(), target.row(r) + first);
            }
        }
    }

    @Override
    public void addRowSums(Matrix a, float[] sums) {
        overTime.addRowSums(a, sums);
    }

    @Override
    public void addColumnSums(Matrix a, float[] sums) {
        for (int n = 0; n < a.columns(); n += LANES) {
            addRun(overTime.columnSums(a, n), 0, 1, sums, n, 1, Math.min(LANES, a.columns() - n));
        }
    }

    @Override
    public void selectInColumns(Matrix a, int[] ranks) {
        if (a.isColumn()) {
            plain.selectInColumns(a, ranks);
        } else {
            sort.selectInColumns(a, ranks);
        }
    }

    @Override
    public void argmaxOfColumns(Matrix a, float[] rows, int start) {
        for (int t = 0; t < a.columns(); t += LANES) {
            VectorColumns.argmax(a, rows, start, t);
        }
    }

    @Override
    public void addRowDots(Matrix a, Matrix b, float[] sums) {
        overTime.addRowDots(a, b, sums);
    }

    @Override
    public void columnDots(Matrix a, Matrix b, float factor, Matrix dots) {
        if (a.isColumn()) {
            plain.columnDots(a, b, factor, dots);
            return;
        }
        for (int t = 0; t < a.columns(); t += LANES) {
            VectorColumns.dots(a, b, factor, dots, t);
        }
    }

    @Override
    public void columnNorms(Matrix a, Matrix norms) {
        if (a.isColumn()) {
            plain.columnNorms(a, norms);
            return;
        }
        columnDots(a, a, 1, norms);
        for (int i = norms.offset(); i < norms.offset() + a.columns(); i += LANES) {
            fromArray(SPECIES, norms.data(), i).sqrt().intoArray(norms.data(), i);
        }
    }

    @Override
    public void divideRows(Matrix a, Matrix divisors, float epsilon) {
        if (a.isColumn()) {
            plain.divideRows(a, divisors, epsilon);
            return;
        }
        for (int r = 0; r < a.rows(); r++) {
            for (int t = 0; t < a.columns(); t += LANES) {
                fromArray(SPECIES, a.data(), a.row(r) + t)
                        .div(fromArray(SPECIES, divisors.data(), divisors.offset() + t)
                                .add(epsilon))
                        .intoArray(a.data(), a.row(r) + t);
            }
        }
    }

    @Override
    public void subtractScaledRows(Matrix a, Matrix b, Matrix factors, Matrix difference) {
        if (a.isColumn()) {
            plain.subtractScaledRows(a, b, factors, difference);
            return;
        }
        for (int r = 0; r < a.rows(); r++) {
            for (int t = 0; t < a.columns(); t += LANES) {
                FloatVector scaled = fromArray(SPECIES, b.data(), b.row(r) + t)
                        .mul(fromArray(SPECIES, factors.data(), factors.offset() + t));
                fromArray(SPECIES, a.data(), a.row(r) + t)
                        .sub(scaled)
                        .intoArray(difference.data(), difference.row(r) + t);
            }
        }
    }

    @Override
    public void softmax(Matrix scores, float scale) {
        if (scores.isColumn()) {
            plain.softmax(scores, scale);
            return;
        }
        VectorExponentials.softmax(scores, scale);
    }

    @Override
    public void softmaxBackward(Matrix probabilities, Matrix gradient, float scale) {
        if (gradient.isColumn()) {
            plain.softmaxBackward(probabilities, gradient, scale);
            return;
        }
        for (int t = 0; t < gradient.columns(); t += LANES) {
            VectorColumns.softmaxBackward(probabilities, gradient, scale, t);
        }
    }

    @Override
    public void standardise(Matrix x, float epsilon, Matrix standard, Matrix inverseDeviation) {
        if (x.isColumn()) {
            plain.standardise(x, epsilon, standard, inverseDeviation);
            return;
        }
        for (int t = 0; t < x.columns(); t += LANES) {
            VectorColumns.standardise(x, epsilon, standard, inverseDeviation, t);
        }
    }

    @Override
    public void scaleRows(Matrix x, float[] gamma, float[] beta, Matrix y) {
        if (y.isColumn()) {
            int r = 0;
            for (; r + LANES <= x.rows(); r += LANES) {
                fromArray(SPECIES, x.data(), x.offset() + r)
                        .fma(fromArray(SPECIES, gamma, r), fromArray(SPECIES, beta, r))
                        .intoArray(y.data(), y.offset() + r);
            }
            for (; r < x.rows(); r++) {
                y.data()[y.offset() + r] = Math.fma(x.data()[x.offset() + r], gamma[r], beta[r]);
            }
            return;
        }
        for (int t = 0; t < x.columns(); t += LANES) {
            for (int r = 0; r < x.rows(); r++) {
                fromArray(SPECIES, x.data(), x.row(r) + t)
                        .fma(broadcast(SPECIES, gamma[r]), broadcast(SPECIES, beta[r]))
                        .intoArray(y.data(), y.row(r) + t);
            }
        }
    }

    @Override
    public void layerNormBackward(Matrix dy, float[] gamma, Matrix standard, Matrix inverseDeviation, Matrix dx) {
        if (dy.isColumn()) {
            plain.layerNormBackward(dy, gamma, standard, inverseDeviation, dx);
            return;
        }
        for (int t = 0; t < dy.columns(); t += LANES) {
            VectorColumns.layerNormBackward(dy, gamma, standard, inverseDeviation, dx, t);
        }
    }

    @Override
    public void gelu(Matrix x, Matrix y, Matrix slope) {
        VectorExponentials.gelu(x, y, slope);
    }

    @Override
    public void relu(Matrix x, float leak, Matrix y) {
        FloatVector zero = FloatVector.zero(SPECIES);
        int size = x.span();
        for (int i = 0; i < size; i += LANES) {
            FloatVector value = fromArray(SPECIES, x.data(), x.offset() + i);
            FloatVector factor = broadcast(SPECIES, leak).blend(1, zero.lt(value));
            value.mul(factor).intoArray(y.data(), y.offset() + i);
        }
    }

    @Override
    public void reluBackward(Matrix y, float leak, Matrix dy, Matrix dx) {
        FloatVector zero = FloatVector.zero(SPECIES);
        int size = y.span();
        for (int i = 0; i < size; i += LANES) {
            broadcast(SPECIES, leak)
                    .blend(1, zero.lt(fromArray(SPECIES, y.data(), y.offset() + i)))
                    .fma(fromArray(SPECIES, dy.data(), dy.offset() + i), fromArray(SPECIES, dx.data(), dx.offset() + i))
                    .intoArray(dx.data(), dx.offset() + i);
        }
    }

    @Override
    public void log(float[] values, int start, int count) {
        VectorLogarithms.log(values, start, count);
    }

    @Override
    public void asinh(Matrix x, float gain, Matrix y) {
        VectorLogarithms.asinh(x, gain, y);
    }

    @Override
    public void sigmoid(float[] values, int start, int count) {
        VectorExponentials.sigmoid(values, start, count);
    }

    @Override
    public void gruForward(GruCell cell, int t) {
        if (cell.size() == 1) {
            cell.forward(t, this);
        } else {
            VectorGru.forward(cell, t);
        }
    }

    @Override
    public void gruBackward(GruCell cell, int t) {
        if (cell.size() % LANES == 0) {
            VectorGru.backward(cell, t);
        } else {
            cell.backward(t);
        }
    }
}
