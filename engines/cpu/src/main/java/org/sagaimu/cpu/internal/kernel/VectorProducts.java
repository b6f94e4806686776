package org.sagaimu.cpu.internal.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.sagaimu.cpu.internal.kernel.Lanes.LANES;
import static org.sagaimu.cpu.internal.kernel.Lanes.SPECIES;

import jdk.incubator.vector.FloatVector;

/**
 * Matrix products in register tiles of six rows by two vectors: twelve sums, two operands and one broadcast fill the
 * sixteen registers of AVX2. The tiles are written out because a vector stays in a register only as a local variable.
 */
final class VectorProducts {
    private static final int TILE_ROWS = 6;
    private static final float[] ZEROS = new float[2 * LANES];

    private VectorProducts() {}

    static void product(Matrix a, Matrix b, Matrix c, boolean add) {
        int n = 0;
        for (; n + LANES < c.columns(); n += 2 * LANES) {
            for (int m = 0; m < c.rows(); m += TILE_ROWS) {
                wideTile(a, b, c, m, n, add);
            }
        }
        if (n < c.columns()) {
            for (int m = 0; m < c.rows(); m += TILE_ROWS) {
                narrowTile(a, b, c, m, n, add);
            }
        }
    }

    private static void wideTile(Matrix a, Matrix b, Matrix c, int m, int n, boolean add) {
        float[] start = add ? c.data() : ZEROS;
        int from = add ? c.row(m) + n : 0;
        int step = add ? c.stride() : 0;
        FloatVector c00 = fromArray(SPECIES, start, from);
        FloatVector c01 = fromArray(SPECIES, start, from + LANES);
        FloatVector c10 = fromArray(SPECIES, start, from + step);
        FloatVector c11 = fromArray(SPECIES, start, from + step + LANES);
        FloatVector c20 = fromArray(SPECIES, start, from + 2 * step);
        FloatVector c21 = fromArray(SPECIES, start, from + 2 * step + LANES);
        FloatVector c30 = fromArray(SPECIES, start, from + 3 * step);
        FloatVector c31 = fromArray(SPECIES, start, from + 3 * step + LANES);
        FloatVector c40 = fromArray(SPECIES, start, from + 4 * step);
        FloatVector c41 = fromArray(SPECIES, start, from + 4 * step + LANES);
        FloatVector c50 = fromArray(SPECIES, start, from + 5 * step);
        FloatVector c51 = fromArray(SPECIES, start, from + 5 * step + LANES);
        float[] left = a.data();
        float[] right = b.data();
        int leftStride = a.stride();
        int rightStride = b.stride();
        for (int k = b.rows(), i = a.offset() + m, j = b.offset() + n; k > 0; k--, i += leftStride, j += rightStride) {
            FloatVector b0 = fromArray(SPECIES, right, j);
            FloatVector b1 = fromArray(SPECIES, right, j + LANES);
            FloatVector a0 = broadcast(SPECIES, left[i]);
            c00 = a0.fma(b0, c00);
            c01 = a0.fma(b1, c01);
            FloatVector a1 = broadcast(SPECIES, left[i + 1]);
            c10 = a1.fma(b0, c10);
            c11 = a1.fma(b1, c11);
            FloatVector a2 = broadcast(SPECIES, left[i + 2]);
            c20 = a2.fma(b0, c20);
            c21 = a2.fma(b1, c21);
            FloatVector a3 = broadcast(SPECIES, left[i + 3]);
            c30 = a3.fma(b0, c30);
            c31 = a3.fma(b1, c31);
            FloatVector a4 = broadcast(SPECIES, left[i + 4]);
            c40 = a4.fma(b0, c40);
            c41 = a4.fma(b1, c41);
            FloatVector a5 = broadcast(SPECIES, left[i + 5]);
            c50 = a5.fma(b0, c50);
            c51 = a5.fma(b1, c51);
        }
        // Rows past the end land on the last row, which its own sums then overwrite.
        float[] out = c.data();
        int last = c.rows() - 1;
        int at = c.row(Math.min(m + 5, last)) + n;
        c50.intoArray(out, at);
        c51.intoArray(out, at + LANES);
        at = c.row(Math.min(m + 4, last)) + n;
        c40.intoArray(out, at);
        c41.intoArray(out, at + LANES);
        at = c.row(Math.min(m + 3, last)) + n;
        c30.intoArray(out, at);
        c31.intoArray(out, at + LANES);
        at = c.row(Math.min(m + 2, last)) + n;
        c20.intoArray(out, at);
        c21.intoArray(out, at + LANES);
        at = c.row(Math.min(m + 1, last)) + n;
        c10.intoArray(out, at);
        c11.intoArray(out, at + LANES);
        at = c.row(m) + n;
        c00.intoArray(out, at);
        c01.intoArray(out, at + LANES);
    }

    private static void narrowTile(Matrix a, Matrix b, Matrix c, int m, int n, boolean add) {
        float[] start = add ? c.data() : ZEROS;
        int from = add ? c.row(m) + n : 0;
        int step = add ? c.stride() : 0;
        FloatVector c0 = fromArray(SPECIES, start, from);
        FloatVector c1 = fromArray(SPECIES, start, from + step);
        FloatVector c2 = fromArray(SPECIES, start, from + 2 * step);
        FloatVector c3 = fromArray(SPECIES, start, from + 3 * step);
        FloatVector c4 = fromArray(SPECIES, start, from + 4 * step);
        FloatVector c5 = fromArray(SPECIES, start, from + 5 * step);
        float[] left = a.data();
        float[] right = b.data();
        int leftStride = a.stride();
        int rightStride = b.stride();
        for (int k = b.rows(), i = a.offset() + m, j = b.offset() + n; k > 0; k--, i += leftStride, j += rightStride) {
            FloatVector b0 = fromArray(SPECIES, right, j);
            c0 = broadcast(SPECIES, left[i]).fma(b0, c0);
            c1 = broadcast(SPECIES, left[i + 1]).fma(b0, c1);
            c2 = broadcast(SPECIES, left[i + 2]).fma(b0, c2);
            c3 = broadcast(SPECIES, left[i + 3]).fma(b0, c3);
            c4 = broadcast(SPECIES, left[i + 4]).fma(b0, c4);
            c5 = broadcast(SPECIES, left[i + 5]).fma(b0, c5);
        }
        float[] out = c.data();
        int last = c.rows() - 1;
        c5.intoArray(out, c.row(Math.min(m + 5, last)) + n);
        c4.intoArray(out, c.row(Math.min(m + 4, last)) + n);
        c3.intoArray(out, c.row(Math.min(m + 3, last)) + n);
        c2.intoArray(out, c.row(Math.min(m + 2, last)) + n);
        c1.intoArray(out, c.row(Math.min(m + 1, last)) + n);
        c0.intoArray(out, c.row(m) + n);
    }

    static void addRowProduct(Matrix a, int aRow, Matrix b, Matrix c, int cRow) {
        float[] left = a.data();
        int first = a.row(aRow);
        int n = 0;
        // Several sums at a time, because each waits for its own last multiply-add.
        for (; n + 5 * LANES < c.columns(); n += 6 * LANES) {
            sixOfARow(left, first, b, n, c.data(), c.row(cRow) + n);
        }
        for (; n + LANES < c.columns(); n += 2 * LANES) {
            FloatVector lower = fromArray(SPECIES, c.data(), c.row(cRow) + n);
            FloatVector upper = fromArray(SPECIES, c.data(), c.row(cRow) + n + LANES);
            for (int k = 0, j = b.offset() + n; k < b.rows(); k++, j += b.stride()) {
                FloatVector factor = broadcast(SPECIES, left[first + k]);
                lower = factor.fma(fromArray(SPECIES, b.data(), j), lower);
                upper = factor.fma(fromArray(SPECIES, b.data(), j + LANES), upper);
            }
            lower.intoArray(c.data(), c.row(cRow) + n);
            upper.intoArray(c.data(), c.row(cRow) + n + LANES);
        }
        if (n < c.columns()) {
            FloatVector sum = fromArray(SPECIES, c.data(), c.row(cRow) + n);
            for (int k = 0, j = b.offset() + n; k < b.rows(); k++, j += b.stride()) {
                sum = broadcast(SPECIES, left[first + k]).fma(fromArray(SPECIES, b.data(), j), sum);
            }
            sum.intoArray(c.data(), c.row(cRow) + n);
        }
    }

    private static void sixOfARow(float[] left, int first, Matrix b, int n, float[] out, int at) {
        FloatVector c0 = fromArray(SPECIES, out, at);
        FloatVector c1 = fromArray(SPECIES, out, at + LANES);
        FloatVector c2 = fromArray(SPECIES, out, at + 2 * LANES);
        FloatVector c3 = fromArray(SPECIES, out, at + 3 * LANES);
        FloatVector c4 = fromArray(SPECIES, out, at + 4 * LANES);
        FloatVector c5 = fromArray(SPECIES, out, at + 5 * LANES);
        float[] right = b.data();
        for (int k = 0, j = b.offset() + n; k < b.rows(); k++, j += b.stride()) {
            FloatVector factor = broadcast(SPECIES, left[first + k]);
            c0 = factor.fma(fromArray(SPECIES, right, j), c0);
            c1 = factor.fma(fromArray(SPECIES, right, j + LANES), c1);
            c2 = factor.fma(fromArray(SPECIES, right, j + 2 * LANES), c2);
            c3 = factor.fma(fromArray(SPECIES, right, j + 3 * LANES), c3);
            c4 = factor.fma(fromArray(SPECIES, right, j + 4 * LANES), c4);
            c5 = factor.fma(fromArray(SPECIES, right, j + 5 * LANES), c5);
        }
        c0.intoArray(out, at);
        c1.intoArray(out, at + LANES);
        c2.intoArray(out, at + 2 * LANES);
        c3.intoArray(out, at + 3 * LANES);
        c4.intoArray(out, at + 4 * LANES);
        c5.intoArray(out, at + 5 * LANES);
    }
}
