package org.sagaimu.cpu.internal.kernel;

import java.util.Arrays;

/** Each kernel as its definition: the reference for the vector kernels, and the fallback where those cannot run. */
public final class PlainKernels implements Kernels {
    private float[] column = {};

    @Override
    public Matrix allocate(int rows, int columns) {
        return Matrix.padded(rows, columns, 1);
    }

    @Override
    public void product(Matrix a, Matrix b, Matrix c) {
        c.clear();
        addProduct(a, b, c);
    }

    @Override
    public void addProduct(Matrix a, Matrix b, Matrix c) {
        for (int m = 0; m < c.rows(); m++) {
            for (int k = 0; k < b.rows(); k++) {
                addScaledRow(a.get(k, m), b, k, c, m);
            }
        }
    }

    @Override
    public void productOfRows(Matrix a, Matrix b, Matrix c) {
        c.clear();
        addProductOfRows(a, b, c);
    }

    @Override
    public void addProductOfRows(Matrix a, Matrix b, Matrix c) {
        for (int m = 0; m < c.rows(); m++) {
            addRowProduct(a, m, b, c, m);
        }
    }

    @Override
    public void addRowProduct(Matrix a, int aRow, Matrix b, Matrix c, int cRow) {
        for (int k = 0; k < b.rows(); k++) {
            addScaledRow(a.get(aRow, k), b, k, c, cRow);
        }
    }

    private static void addScaledRow(float factor, Matrix b, int bRow, Matrix c, int cRow) {
        for (int n = 0; n < c.columns(); n++) {
            c.add(cRow, n, factor * b.get(bRow, n));
        }
    }

    @Override
    public void transpose(Matrix source, Matrix target) {
        for (int r = 0; r < source.rows(); r++) {
            for (int c = 0; c < source.columns(); c++) {
                target.set(c, r, source.get(r, c));
            }
        }
    }

    @Override
    public void add(Matrix a, Matrix b, Matrix sum) {
        for (int r = 0; r < sum.rows(); r++) {
            for (int t = 0; t < sum.columns(); t++) {
                sum.set(r, t, a.get(r, t) + b.get(r, t));
            }
        }
    }

    @Override
    public void addRows(Matrix a, Matrix sum) {
        add(sum, a, sum);
    }

    @Override
    public void addScaled(Matrix a, float factor, Matrix sum) {
        for (int r = 0; r < sum.rows(); r++) {
            addScaledRow(factor, a, r, sum, r);
        }
    }

    @Override
    public void addRun(float[] from, int fromStart, int fromStep, float[] to, int toStart, int toStep, int count) {
        for (int i = 0; i < count; i++) {
            to[toStart + i * toStep] += from[fromStart + i * fromStep];
        }
    }

    @Override
    public void addTimes(Matrix a, Matrix b, Matrix sum) {
        for (int r = 0; r < sum.rows(); r++) {
            for (int t = 0; t < sum.columns(); t++) {
                sum.add(r, t, a.get(r, t) * b.get(r, t));
            }
        }
    }

    @Override
    public void fillRows(float[] values, Matrix y) {
        for (int r = 0; r < y.rows(); r++) {
            Arrays.fill(y.data(), y.row(r), y.row(r) + y.columns(), values[r]);
        }
    }

    @Override
    public void repeatRow(Matrix row, Matrix y) {
        for (int r = 0; r < y.rows(); r++) {
            row.copyTo(y.data(), y.row(r));
        }
    }

    @Override
    public void copyToSlice(Matrix a, Matrix target) {
        a.copyBlock(0, 0, target, 0, 0, a.rows(), a.columns());
    }

    @Override
    public void addRowSums(Matrix a, float[] sums) {
        for (int r = 0; r < a.rows(); r++) {
            for (int t = 0; t < a.columns(); t++) {
                sums[r] += a.get(r, t);
            }
        }
    }

    @Override
    public void addColumnSums(Matrix a, float[] sums) {
        for (int r = 0; r < a.rows(); r++) {
            for (int c = 0; c < a.columns(); c++) {
                sums[c] += a.get(r, c);
            }
        }
    }

    @Override
    public void argmaxOfColumns(Matrix a, float[] rows, int start) {
        for (int c = 0; c < a.columns(); c++) {
            int best = 0;
            for (int r = 1; r < a.rows(); r++) {
                best = a.get(r, c) > a.get(best, c) ? r : best;
            }
            rows[start + c] = best;
        }
    }

    @Override
    public void selectInColumns(Matrix a, int[] ranks) {
        if (column.length < a.rows()) {
            column = new float[a.rows()];
        }
        for (int c = 0; c < a.columns(); c++) {
            Matrix.copyRun(a.data(), a.offset() + c, a.stride(), column, 0, 1, a.rows());
            Arrays.sort(column, 0, a.rows());
            Matrix.copyRun(column, 0, 1, a.data(), a.offset() + c, a.stride(), a.rows());
        }
    }

    @Override
    public void addRowDots(Matrix a, Matrix b, float[] sums) {
        for (int r = 0; r < a.rows(); r++) {
            for (int t = 0; t < a.columns(); t++) {
                sums[r] += a.get(r, t) * b.get(r, t);
            }
        }
    }

    @Override
    public void columnDots(Matrix a, Matrix b, float factor, Matrix dots) {
        for (int c = 0; c < a.columns(); c++) {
            float sum = 0;
            for (int r = 0; r < a.rows(); r++) {
                sum += a.get(r, c) * b.get(r, c);
            }
            dots.set(0, c, factor * sum);
        }
    }

    @Override
    public void columnNorms(Matrix a, Matrix norms) {
        columnDots(a, a, 1, norms);
        for (int c = 0; c < a.columns(); c++) {
            norms.set(0, c, (float) Math.sqrt(norms.get(0, c)));
        }
    }

    @Override
    public void divideRows(Matrix a, Matrix divisors, float epsilon) {
        for (int r = 0; r < a.rows(); r++) {
            for (int c = 0; c < a.columns(); c++) {
                a.set(r, c, a.get(r, c) / (divisors.get(0, c) + epsilon));
            }
        }
    }

    @Override
    public void subtractScaledRows(Matrix a, Matrix b, Matrix factors, Matrix difference) {
        for (int r = 0; r < a.rows(); r++) {
            for (int c = 0; c < a.columns(); c++) {
                difference.set(r, c, a.get(r, c) - factors.get(0, c) * b.get(r, c));
            }
        }
    }

    @Override
    public void softmax(Matrix scores, float scale) {
        for (int t = 0; t < scores.columns(); t++) {
            float max = Float.NEGATIVE_INFINITY;
            for (int r = 0; r < scores.rows(); r++) {
                max = Math.max(max, scores.get(r, t));
            }
            float sum = 0;
            for (int r = 0; r < scores.rows(); r++) {
                scores.set(r, t, (float) Math.exp(scale * (scores.get(r, t) - max)));
                sum += scores.get(r, t);
            }
            for (int r = 0; r < scores.rows(); r++) {
                scores.set(r, t, scores.get(r, t) / sum);
            }
        }
    }

    @Override
    public void softmaxBackward(Matrix probabilities, Matrix gradient, float scale) {
        for (int t = 0; t < gradient.columns(); t++) {
            float expected = 0;
            for (int r = 0; r < gradient.rows(); r++) {
                expected += probabilities.get(r, t) * gradient.get(r, t);
            }
            for (int r = 0; r < gradient.rows(); r++) {
                gradient.set(r, t, scale * probabilities.get(r, t) * (gradient.get(r, t) - expected));
            }
        }
    }

    @Override
    public void standardise(Matrix x, float epsilon, Matrix standard, Matrix inverseDeviation) {
        for (int t = 0; t < x.columns(); t++) {
            float sum = 0;
            for (int r = 0; r < x.rows(); r++) {
                sum += x.get(r, t);
            }
            float mean = sum / x.rows();
            float squares = 0;
            for (int r = 0; r < x.rows(); r++) {
                squares += (x.get(r, t) - mean) * (x.get(r, t) - mean);
            }
            inverseDeviation.set(0, t, (float) (1 / Math.sqrt(squares / x.rows() + epsilon)));
            for (int r = 0; r < x.rows(); r++) {
                standard.set(r, t, (x.get(r, t) - mean) * inverseDeviation.get(0, t));
            }
        }
    }

    @Override
    public void scaleRows(Matrix x, float[] gamma, float[] beta, Matrix y) {
        for (int r = 0; r < x.rows(); r++) {
            for (int t = 0; t < x.columns(); t++) {
                y.set(r, t, gamma[r] * x.get(r, t) + beta[r]);
            }
        }
    }

    @Override
    public void layerNormBackward(Matrix dy, float[] gamma, Matrix standard, Matrix inverseDeviation, Matrix dx) {
        for (int t = 0; t < dy.columns(); t++) {
            float sum = 0;
            float dot = 0;
            for (int r = 0; r < dy.rows(); r++) {
                sum += gamma[r] * dy.get(r, t);
                dot += gamma[r] * dy.get(r, t) * standard.get(r, t);
            }
            for (int r = 0; r < dy.rows(); r++) {
                float centred = gamma[r] * dy.get(r, t) - (sum + dot * standard.get(r, t)) / dy.rows();
                dx.add(r, t, centred * inverseDeviation.get(0, t));
            }
        }
    }

    @Override
    public void gelu(Matrix x, Matrix y, Matrix slope) {
        for (int r = 0; r < x.rows(); r++) {
            for (int t = 0; t < x.columns(); t++) {
                float value = x.get(r, t);
                float density = NormalTail.PEAK * (float) Math.exp(-0.5 * value * value);
                float tail = density * NormalTail.ratio(Math.abs(value));
                float below = value < 0 ? tail : 1 - tail;
                y.set(r, t, value * below);
                slope.set(r, t, below + value * density);
            }
        }
    }

    @Override
    public void relu(Matrix x, float leak, Matrix y) {
        for (int r = 0; r < x.rows(); r++) {
            for (int t = 0; t < x.columns(); t++) {
                y.set(r, t, Math.max(x.get(r, t), leak * x.get(r, t)));
            }
        }
    }

    @Override
    public void reluBackward(Matrix y, float leak, Matrix dy, Matrix dx) {
        for (int r = 0; r < y.rows(); r++) {
            for (int t = 0; t < y.columns(); t++) {
                dx.add(r, t, (y.get(r, t) > 0 ? 1 : leak) * dy.get(r, t));
            }
        }
    }

    @Override
    public void log(float[] values, int start, int count) {
        for (int i = start; i < start + count; i++) {
            values[i] = (float) Math.log(values[i]);
        }
    }

    @Override
    public void asinh(Matrix x, float gain, Matrix y) {
        for (int r = 0; r < x.rows(); r++) {
            for (int t = 0; t < x.columns(); t++) {
                double value = gain * x.get(r, t);
                y.set(r, t, (float) Math.copySign(Math.log(Math.abs(value) + Math.sqrt(value * value + 1)), value));
            }
        }
    }

    @Override
    public void sigmoid(float[] values, int start, int count) {
        for (int i = start; i < start + count; i++) {
            values[i] = (float) (1 / (1 + Math.exp(-values[i])));
        }
    }

    @Override
    public void gruForward(GruCell cell, int t) {
        cell.forward(t, this);
    }

    @Override
    public void gruBackward(GruCell cell, int t) {
        cell.backward(t);
    }
}
