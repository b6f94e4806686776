package org.sagaimu.cpu.internal.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.sagaimu.cpu.internal.kernel.Lanes.LANES;
import static org.sagaimu.cpu.internal.kernel.Lanes.SPECIES;

import jdk.incubator.vector.FloatVector;

/** As {@link DenseTiles}, for a left operand that is {@code a[m][k]}. */
final class RowTiles {
    private RowTiles() {}

    static void fourByFour(Matrix a, Matrix b, float[] start, int from, int step, Matrix c, int m, int n) {
        FloatVector c00 = fromArray(SPECIES, start, from);
        FloatVector c01 = fromArray(SPECIES, start, from + LANES);
        FloatVector c02 = fromArray(SPECIES, start, from + 2 * LANES);
        FloatVector c03 = fromArray(SPECIES, start, from + 3 * LANES);
        FloatVector c10 = fromArray(SPECIES, start, from + step);
        FloatVector c11 = fromArray(SPECIES, start, from + step + LANES);
        FloatVector c12 = fromArray(SPECIES, start, from + step + 2 * LANES);
        FloatVector c13 = fromArray(SPECIES, start, from + step + 3 * LANES);
        FloatVector c20 = fromArray(SPECIES, start, from + 2 * step);
        FloatVector c21 = fromArray(SPECIES, start, from + 2 * step + LANES);
        FloatVector c22 = fromArray(SPECIES, start, from + 2 * step + 2 * LANES);
        FloatVector c23 = fromArray(SPECIES, start, from + 2 * step + 3 * LANES);
        FloatVector c30 = fromArray(SPECIES, start, from + 3 * step);
        FloatVector c31 = fromArray(SPECIES, start, from + 3 * step + LANES);
        FloatVector c32 = fromArray(SPECIES, start, from + 3 * step + 2 * LANES);
        FloatVector c33 = fromArray(SPECIES, start, from + 3 * step + 3 * LANES);
        float[] left = a.data();
        float[] right = b.data();
        int row0 = a.row(m);
        int row1 = a.rowOrLast(m + 1);
        int row2 = a.rowOrLast(m + 2);
        int row3 = a.rowOrLast(m + 3);
        for (int k = 0, j = b.offset() + n; k < b.rows(); k++, j += b.stride()) {
            FloatVector b0 = fromArray(SPECIES, right, j);
            FloatVector b1 = fromArray(SPECIES, right, j + LANES);
            FloatVector b2 = fromArray(SPECIES, right, j + 2 * LANES);
            FloatVector b3 = fromArray(SPECIES, right, j + 3 * LANES);
            FloatVector a0 = broadcast(SPECIES, left[row0 + k]);
            c00 = a0.fma(b0, c00);
            c01 = a0.fma(b1, c01);
            c02 = a0.fma(b2, c02);
            c03 = a0.fma(b3, c03);
            FloatVector a1 = broadcast(SPECIES, left[row1 + k]);
            c10 = a1.fma(b0, c10);
            c11 = a1.fma(b1, c11);
            c12 = a1.fma(b2, c12);
            c13 = a1.fma(b3, c13);
            FloatVector a2 = broadcast(SPECIES, left[row2 + k]);
            c20 = a2.fma(b0, c20);
            c21 = a2.fma(b1, c21);
            c22 = a2.fma(b2, c22);
            c23 = a2.fma(b3, c23);
            FloatVector a3 = broadcast(SPECIES, left[row3 + k]);
            c30 = a3.fma(b0, c30);
            c31 = a3.fma(b1, c31);
            c32 = a3.fma(b2, c32);
            c33 = a3.fma(b3, c33);
        }
        int at = c.rowOrLast(m + 3) + n;
        c30.intoArray(c.data(), at);
        c31.intoArray(c.data(), at + LANES);
        c32.intoArray(c.data(), at + 2 * LANES);
        c33.intoArray(c.data(), at + 3 * LANES);
        at = c.rowOrLast(m + 2) + n;
        c20.intoArray(c.data(), at);
        c21.intoArray(c.data(), at + LANES);
        c22.intoArray(c.data(), at + 2 * LANES);
        c23.intoArray(c.data(), at + 3 * LANES);
        at = c.rowOrLast(m + 1) + n;
        c10.intoArray(c.data(), at);
        c11.intoArray(c.data(), at + LANES);
        c12.intoArray(c.data(), at + 2 * LANES);
        c13.intoArray(c.data(), at + 3 * LANES);
        at = c.row(m) + n;
        c00.intoArray(c.data(), at);
        c01.intoArray(c.data(), at + LANES);
        c02.intoArray(c.data(), at + 2 * LANES);
        c03.intoArray(c.data(), at + 3 * LANES);
    }

    static void fiveByThree(Matrix a, Matrix b, float[] start, int from, int step, Matrix c, int m, int n) {
        FloatVector c00 = fromArray(SPECIES, start, from);
        FloatVector c01 = fromArray(SPECIES, start, from + LANES);
        FloatVector c02 = fromArray(SPECIES, start, from + 2 * LANES);
        FloatVector c10 = fromArray(SPECIES, start, from + step);
        FloatVector c11 = fromArray(SPECIES, start, from + step + LANES);
        FloatVector c12 = fromArray(SPECIES, start, from + step + 2 * LANES);
        FloatVector c20 = fromArray(SPECIES, start, from + 2 * step);
        FloatVector c21 = fromArray(SPECIES, start, from + 2 * step + LANES);
        FloatVector c22 = fromArray(SPECIES, start, from + 2 * step + 2 * LANES);
        FloatVector c30 = fromArray(SPECIES, start, from + 3 * step);
        FloatVector c31 = fromArray(SPECIES, start, from + 3 * step + LANES);
        FloatVector c32 = fromArray(SPECIES, start, from + 3 * step + 2 * LANES);
        FloatVector c40 = fromArray(SPECIES, start, from + 4 * step);
        FloatVector c41 = fromArray(SPECIES, start, from + 4 * step + LANES);
        FloatVector c42 = fromArray(SPECIES, start, from + 4 * step + 2 * LANES);
        float[] left = a.data();
        float[] right = b.data();
        int row0 = a.row(m);
        int row1 = a.rowOrLast(m + 1);
        int row2 = a.rowOrLast(m + 2);
        int row3 = a.rowOrLast(m + 3);
        int row4 = a.rowOrLast(m + 4);
        for (int k = 0, j = b.offset() + n; k < b.rows(); k++, j += b.stride()) {
            FloatVector b0 = fromArray(SPECIES, right, j);
            FloatVector b1 = fromArray(SPECIES, right, j + LANES);
            FloatVector b2 = fromArray(SPECIES, right, j + 2 * LANES);
            FloatVector a0 = broadcast(SPECIES, left[row0 + k]);
            c00 = a0.fma(b0, c00);
            c01 = a0.fma(b1, c01);
            c02 = a0.fma(b2, c02);
            FloatVector a1 = broadcast(SPECIES, left[row1 + k]);
            c10 = a1.fma(b0, c10);
            c11 = a1.fma(b1, c11);
            c12 = a1.fma(b2, c12);
            FloatVector a2 = broadcast(SPECIES, left[row2 + k]);
            c20 = a2.fma(b0, c20);
            c21 = a2.fma(b1, c21);
            c22 = a2.fma(b2, c22);
            FloatVector a3 = broadcast(SPECIES, left[row3 + k]);
            c30 = a3.fma(b0, c30);
            c31 = a3.fma(b1, c31);
            c32 = a3.fma(b2, c32);
            FloatVector a4 = broadcast(SPECIES, left[row4 + k]);
            c40 = a4.fma(b0, c40);
            c41 = a4.fma(b1, c41);
            c42 = a4.fma(b2, c42);
        }
        int at = c.rowOrLast(m + 4) + n;
        c40.intoArray(c.data(), at);
        c41.intoArray(c.data(), at + LANES);
        c42.intoArray(c.data(), at + 2 * LANES);
        at = c.rowOrLast(m + 3) + n;
        c30.intoArray(c.data(), at);
        c31.intoArray(c.data(), at + LANES);
        c32.intoArray(c.data(), at + 2 * LANES);
        at = c.rowOrLast(m + 2) + n;
        c20.intoArray(c.data(), at);
        c21.intoArray(c.data(), at + LANES);
        c22.intoArray(c.data(), at + 2 * LANES);
        at = c.rowOrLast(m + 1) + n;
        c10.intoArray(c.data(), at);
        c11.intoArray(c.data(), at + LANES);
        c12.intoArray(c.data(), at + 2 * LANES);
        at = c.row(m) + n;
        c00.intoArray(c.data(), at);
        c01.intoArray(c.data(), at + LANES);
        c02.intoArray(c.data(), at + 2 * LANES);
    }

    static void sixByTwo(Matrix a, Matrix b, float[] start, int from, int step, Matrix c, int m, int n) {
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
        int row0 = a.row(m);
        int row1 = a.rowOrLast(m + 1);
        int row2 = a.rowOrLast(m + 2);
        int row3 = a.rowOrLast(m + 3);
        int row4 = a.rowOrLast(m + 4);
        int row5 = a.rowOrLast(m + 5);
        int next = b.stride();
        // The JIT splits a loop that counts k. That is faster, unless the sums then no longer fit in AVX2's registers.
        for (int k = 0, j = b.offset() + n, end = b.row(b.rows()) + n;
                LANES == 8 ? j < end : k < b.rows();
                k++, j += next) {
            FloatVector b0 = fromArray(SPECIES, right, j);
            FloatVector b1 = fromArray(SPECIES, right, j + LANES);
            FloatVector a0 = broadcast(SPECIES, left[row0 + k]);
            c00 = a0.fma(b0, c00);
            c01 = a0.fma(b1, c01);
            FloatVector a1 = broadcast(SPECIES, left[row1 + k]);
            c10 = a1.fma(b0, c10);
            c11 = a1.fma(b1, c11);
            FloatVector a2 = broadcast(SPECIES, left[row2 + k]);
            c20 = a2.fma(b0, c20);
            c21 = a2.fma(b1, c21);
            FloatVector a3 = broadcast(SPECIES, left[row3 + k]);
            c30 = a3.fma(b0, c30);
            c31 = a3.fma(b1, c31);
            FloatVector a4 = broadcast(SPECIES, left[row4 + k]);
            c40 = a4.fma(b0, c40);
            c41 = a4.fma(b1, c41);
            FloatVector a5 = broadcast(SPECIES, left[row5 + k]);
            c50 = a5.fma(b0, c50);
            c51 = a5.fma(b1, c51);
        }
        int at = c.rowOrLast(m + 5) + n;
        c50.intoArray(c.data(), at);
        c51.intoArray(c.data(), at + LANES);
        at = c.rowOrLast(m + 4) + n;
        c40.intoArray(c.data(), at);
        c41.intoArray(c.data(), at + LANES);
        at = c.rowOrLast(m + 3) + n;
        c30.intoArray(c.data(), at);
        c31.intoArray(c.data(), at + LANES);
        at = c.rowOrLast(m + 2) + n;
        c20.intoArray(c.data(), at);
        c21.intoArray(c.data(), at + LANES);
        at = c.rowOrLast(m + 1) + n;
        c10.intoArray(c.data(), at);
        c11.intoArray(c.data(), at + LANES);
        at = c.row(m) + n;
        c00.intoArray(c.data(), at);
        c01.intoArray(c.data(), at + LANES);
    }

    static void eightByOne(Matrix a, Matrix b, float[] start, int from, int step, Matrix c, int m, int n) {
        FloatVector c00 = fromArray(SPECIES, start, from);
        FloatVector c10 = fromArray(SPECIES, start, from + step);
        FloatVector c20 = fromArray(SPECIES, start, from + 2 * step);
        FloatVector c30 = fromArray(SPECIES, start, from + 3 * step);
        FloatVector c40 = fromArray(SPECIES, start, from + 4 * step);
        FloatVector c50 = fromArray(SPECIES, start, from + 5 * step);
        FloatVector c60 = fromArray(SPECIES, start, from + 6 * step);
        FloatVector c70 = fromArray(SPECIES, start, from + 7 * step);
        float[] left = a.data();
        float[] right = b.data();
        int row0 = a.row(m);
        int row1 = a.rowOrLast(m + 1);
        int row2 = a.rowOrLast(m + 2);
        int row3 = a.rowOrLast(m + 3);
        int row4 = a.rowOrLast(m + 4);
        int row5 = a.rowOrLast(m + 5);
        int row6 = a.rowOrLast(m + 6);
        int row7 = a.rowOrLast(m + 7);
        for (int k = 0, j = b.offset() + n; k < b.rows(); k++, j += b.stride()) {
            FloatVector b0 = fromArray(SPECIES, right, j);
            c00 = broadcast(SPECIES, left[row0 + k]).fma(b0, c00);
            c10 = broadcast(SPECIES, left[row1 + k]).fma(b0, c10);
            c20 = broadcast(SPECIES, left[row2 + k]).fma(b0, c20);
            c30 = broadcast(SPECIES, left[row3 + k]).fma(b0, c30);
            c40 = broadcast(SPECIES, left[row4 + k]).fma(b0, c40);
            c50 = broadcast(SPECIES, left[row5 + k]).fma(b0, c50);
            c60 = broadcast(SPECIES, left[row6 + k]).fma(b0, c60);
            c70 = broadcast(SPECIES, left[row7 + k]).fma(b0, c70);
        }
        c70.intoArray(c.data(), c.rowOrLast(m + 7) + n);
        c60.intoArray(c.data(), c.rowOrLast(m + 6) + n);
        c50.intoArray(c.data(), c.rowOrLast(m + 5) + n);
        c40.intoArray(c.data(), c.rowOrLast(m + 4) + n);
        c30.intoArray(c.data(), c.rowOrLast(m + 3) + n);
        c20.intoArray(c.data(), c.rowOrLast(m + 2) + n);
        c10.intoArray(c.data(), c.rowOrLast(m + 1) + n);
        c00.intoArray(c.data(), c.row(m) + n);
    }
}
