package org.sagaimu.cpu.internal.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.sagaimu.cpu.internal.kernel.Lanes.LANES;
import static org.sagaimu.cpu.internal.kernel.Lanes.SPECIES;

import jdk.incubator.vector.FloatVector;

/** As {@link DenseTiles}, adding to {@code c}, for an {@link IndirectMatrix}. Each of its values costs more to find, so wide tiles gain more. */
final class IndirectTiles {
    private IndirectTiles() {}

    static void fourByFour(IndirectMatrix a, Matrix b, Matrix c, int m, int n) {
        FloatVector c00 = fromArray(SPECIES, c.data(), c.row(m) + n);
        FloatVector c01 = fromArray(SPECIES, c.data(), c.row(m) + n + LANES);
        FloatVector c02 = fromArray(SPECIES, c.data(), c.row(m) + n + 2 * LANES);
        FloatVector c03 = fromArray(SPECIES, c.data(), c.row(m) + n + 3 * LANES);
        FloatVector c10 = fromArray(SPECIES, c.data(), c.row(m + 1) + n);
        FloatVector c11 = fromArray(SPECIES, c.data(), c.row(m + 1) + n + LANES);
        FloatVector c12 = fromArray(SPECIES, c.data(), c.row(m + 1) + n + 2 * LANES);
        FloatVector c13 = fromArray(SPECIES, c.data(), c.row(m + 1) + n + 3 * LANES);
        FloatVector c20 = fromArray(SPECIES, c.data(), c.row(m + 2) + n);
        FloatVector c21 = fromArray(SPECIES, c.data(), c.row(m + 2) + n + LANES);
        FloatVector c22 = fromArray(SPECIES, c.data(), c.row(m + 2) + n + 2 * LANES);
        FloatVector c23 = fromArray(SPECIES, c.data(), c.row(m + 2) + n + 3 * LANES);
        FloatVector c30 = fromArray(SPECIES, c.data(), c.row(m + 3) + n);
        FloatVector c31 = fromArray(SPECIES, c.data(), c.row(m + 3) + n + LANES);
        FloatVector c32 = fromArray(SPECIES, c.data(), c.row(m + 3) + n + 2 * LANES);
        FloatVector c33 = fromArray(SPECIES, c.data(), c.row(m + 3) + n + 3 * LANES);
        int column0 = a.column(m);
        int column1 = a.column(m + 1);
        int column2 = a.column(m + 2);
        int column3 = a.column(m + 3);
        for (int k = 0, j = b.offset() + n; k < b.rows(); k++, j += b.stride()) {
            int row = a.rows()[k];
            FloatVector b0 = fromArray(SPECIES, b.data(), j);
            FloatVector b1 = fromArray(SPECIES, b.data(), j + LANES);
            FloatVector b2 = fromArray(SPECIES, b.data(), j + 2 * LANES);
            FloatVector b3 = fromArray(SPECIES, b.data(), j + 3 * LANES);
            FloatVector a0 = broadcast(SPECIES, a.data()[row + column0]);
            c00 = a0.fma(b0, c00);
            c01 = a0.fma(b1, c01);
            c02 = a0.fma(b2, c02);
            c03 = a0.fma(b3, c03);
            FloatVector a1 = broadcast(SPECIES, a.data()[row + column1]);
            c10 = a1.fma(b0, c10);
            c11 = a1.fma(b1, c11);
            c12 = a1.fma(b2, c12);
            c13 = a1.fma(b3, c13);
            FloatVector a2 = broadcast(SPECIES, a.data()[row + column2]);
            c20 = a2.fma(b0, c20);
            c21 = a2.fma(b1, c21);
            c22 = a2.fma(b2, c22);
            c23 = a2.fma(b3, c23);
            FloatVector a3 = broadcast(SPECIES, a.data()[row + column3]);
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

    static void fiveByThree(IndirectMatrix a, Matrix b, Matrix c, int m, int n) {
        FloatVector c00 = fromArray(SPECIES, c.data(), c.row(m) + n);
        FloatVector c01 = fromArray(SPECIES, c.data(), c.row(m) + n + LANES);
        FloatVector c02 = fromArray(SPECIES, c.data(), c.row(m) + n + 2 * LANES);
        FloatVector c10 = fromArray(SPECIES, c.data(), c.row(m + 1) + n);
        FloatVector c11 = fromArray(SPECIES, c.data(), c.row(m + 1) + n + LANES);
        FloatVector c12 = fromArray(SPECIES, c.data(), c.row(m + 1) + n + 2 * LANES);
        FloatVector c20 = fromArray(SPECIES, c.data(), c.row(m + 2) + n);
        FloatVector c21 = fromArray(SPECIES, c.data(), c.row(m + 2) + n + LANES);
        FloatVector c22 = fromArray(SPECIES, c.data(), c.row(m + 2) + n + 2 * LANES);
        FloatVector c30 = fromArray(SPECIES, c.data(), c.row(m + 3) + n);
        FloatVector c31 = fromArray(SPECIES, c.data(), c.row(m + 3) + n + LANES);
        FloatVector c32 = fromArray(SPECIES, c.data(), c.row(m + 3) + n + 2 * LANES);
        FloatVector c40 = fromArray(SPECIES, c.data(), c.row(m + 4) + n);
        FloatVector c41 = fromArray(SPECIES, c.data(), c.row(m + 4) + n + LANES);
        FloatVector c42 = fromArray(SPECIES, c.data(), c.row(m + 4) + n + 2 * LANES);
        int column0 = a.column(m);
        int column1 = a.column(m + 1);
        int column2 = a.column(m + 2);
        int column3 = a.column(m + 3);
        int column4 = a.column(m + 4);
        for (int k = 0, j = b.offset() + n; k < b.rows(); k++, j += b.stride()) {
            int row = a.rows()[k];
            FloatVector b0 = fromArray(SPECIES, b.data(), j);
            FloatVector b1 = fromArray(SPECIES, b.data(), j + LANES);
            FloatVector b2 = fromArray(SPECIES, b.data(), j + 2 * LANES);
            FloatVector a0 = broadcast(SPECIES, a.data()[row + column0]);
            c00 = a0.fma(b0, c00);
            c01 = a0.fma(b1, c01);
            c02 = a0.fma(b2, c02);
            FloatVector a1 = broadcast(SPECIES, a.data()[row + column1]);
            c10 = a1.fma(b0, c10);
            c11 = a1.fma(b1, c11);
            c12 = a1.fma(b2, c12);
            FloatVector a2 = broadcast(SPECIES, a.data()[row + column2]);
            c20 = a2.fma(b0, c20);
            c21 = a2.fma(b1, c21);
            c22 = a2.fma(b2, c22);
            FloatVector a3 = broadcast(SPECIES, a.data()[row + column3]);
            c30 = a3.fma(b0, c30);
            c31 = a3.fma(b1, c31);
            c32 = a3.fma(b2, c32);
            FloatVector a4 = broadcast(SPECIES, a.data()[row + column4]);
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

    static void sixByTwo(IndirectMatrix a, Matrix b, Matrix c, int m, int n) {
        FloatVector c00 = fromArray(SPECIES, c.data(), c.row(m) + n);
        FloatVector c01 = fromArray(SPECIES, c.data(), c.row(m) + n + LANES);
        FloatVector c10 = fromArray(SPECIES, c.data(), c.row(m + 1) + n);
        FloatVector c11 = fromArray(SPECIES, c.data(), c.row(m + 1) + n + LANES);
        FloatVector c20 = fromArray(SPECIES, c.data(), c.row(m + 2) + n);
        FloatVector c21 = fromArray(SPECIES, c.data(), c.row(m + 2) + n + LANES);
        FloatVector c30 = fromArray(SPECIES, c.data(), c.row(m + 3) + n);
        FloatVector c31 = fromArray(SPECIES, c.data(), c.row(m + 3) + n + LANES);
        FloatVector c40 = fromArray(SPECIES, c.data(), c.row(m + 4) + n);
        FloatVector c41 = fromArray(SPECIES, c.data(), c.row(m + 4) + n + LANES);
        FloatVector c50 = fromArray(SPECIES, c.data(), c.row(m + 5) + n);
        FloatVector c51 = fromArray(SPECIES, c.data(), c.row(m + 5) + n + LANES);
        int column0 = a.column(m);
        int column1 = a.column(m + 1);
        int column2 = a.column(m + 2);
        int column3 = a.column(m + 3);
        int column4 = a.column(m + 4);
        int column5 = a.column(m + 5);
        for (int k = 0, j = b.offset() + n; k < b.rows(); k++, j += b.stride()) {
            int row = a.rows()[k];
            FloatVector b0 = fromArray(SPECIES, b.data(), j);
            FloatVector b1 = fromArray(SPECIES, b.data(), j + LANES);
            FloatVector a0 = broadcast(SPECIES, a.data()[row + column0]);
            c00 = a0.fma(b0, c00);
            c01 = a0.fma(b1, c01);
            FloatVector a1 = broadcast(SPECIES, a.data()[row + column1]);
            c10 = a1.fma(b0, c10);
            c11 = a1.fma(b1, c11);
            FloatVector a2 = broadcast(SPECIES, a.data()[row + column2]);
            c20 = a2.fma(b0, c20);
            c21 = a2.fma(b1, c21);
            FloatVector a3 = broadcast(SPECIES, a.data()[row + column3]);
            c30 = a3.fma(b0, c30);
            c31 = a3.fma(b1, c31);
            FloatVector a4 = broadcast(SPECIES, a.data()[row + column4]);
            c40 = a4.fma(b0, c40);
            c41 = a4.fma(b1, c41);
            FloatVector a5 = broadcast(SPECIES, a.data()[row + column5]);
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

    static void sixByOne(IndirectMatrix a, Matrix b, Matrix c, int m, int n) {
        FloatVector c00 = fromArray(SPECIES, c.data(), c.row(m) + n);
        FloatVector c10 = fromArray(SPECIES, c.data(), c.row(m + 1) + n);
        FloatVector c20 = fromArray(SPECIES, c.data(), c.row(m + 2) + n);
        FloatVector c30 = fromArray(SPECIES, c.data(), c.row(m + 3) + n);
        FloatVector c40 = fromArray(SPECIES, c.data(), c.row(m + 4) + n);
        FloatVector c50 = fromArray(SPECIES, c.data(), c.row(m + 5) + n);
        int column0 = a.column(m);
        int column1 = a.column(m + 1);
        int column2 = a.column(m + 2);
        int column3 = a.column(m + 3);
        int column4 = a.column(m + 4);
        int column5 = a.column(m + 5);
        for (int k = 0, j = b.offset() + n; k < b.rows(); k++, j += b.stride()) {
            int row = a.rows()[k];
            FloatVector b0 = fromArray(SPECIES, b.data(), j);
            c00 = broadcast(SPECIES, a.data()[row + column0]).fma(b0, c00);
            c10 = broadcast(SPECIES, a.data()[row + column1]).fma(b0, c10);
            c20 = broadcast(SPECIES, a.data()[row + column2]).fma(b0, c20);
            c30 = broadcast(SPECIES, a.data()[row + column3]).fma(b0, c30);
            c40 = broadcast(SPECIES, a.data()[row + column4]).fma(b0, c40);
            c50 = broadcast(SPECIES, a.data()[row + column5]).fma(b0, c50);
        }
        c50.intoArray(c.data(), c.rowOrLast(m + 5) + n);
        c40.intoArray(c.data(), c.rowOrLast(m + 4) + n);
        c30.intoArray(c.data(), c.rowOrLast(m + 3) + n);
        c20.intoArray(c.data(), c.rowOrLast(m + 2) + n);
        c10.intoArray(c.data(), c.rowOrLast(m + 1) + n);
        c00.intoArray(c.data(), c.row(m) + n);
    }
}
