package org.sagaimu.cpu.internal.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.sagaimu.cpu.internal.kernel.Lanes.LANES;
import static org.sagaimu.cpu.internal.kernel.Lanes.SPECIES;

import jdk.incubator.vector.FloatVector;

/** Matrix products. A tile takes the terms of each sum in order, so the bits do not depend on how a product is cut into tiles. */
final class VectorProducts {
    /** AVX2 has 16 vector registers, which hold a tile of two vectors a row. AVX-512 and ARM's 128-bit NEON have 32. */
    private static final int WIDEST_TILE = LANES == 8 ? 2 : 4;

    private static final int[] ROWS_BY_WIDTH = {0, 8, 6, 5, 4};
    private static final float[] ZEROS = new float[WIDEST_TILE * LANES];

    private VectorProducts() {}

    /** The left operand is {@code a[m][k]} if it lies {@code byRows}, and otherwise {@code a[k][m]}. */
    static void product(Matrix a, boolean byRows, Matrix b, Matrix c, boolean add) {
        if (c.isColumn()) {
            intoColumn(a, byRows, b, c, add);
            return;
        }
        float[] start = add ? c.data() : ZEROS;
        int step = add ? c.stride() : 0;
        for (int n = 0, width; n < c.columns(); n += width * LANES) {
            width = width(vectors(c, n), c.rows());
            for (int m = 0; m < c.rows(); m += ROWS_BY_WIDTH[width]) {
                int from = add ? c.row(m) + n : 0;
                if (byRows) {
                    switch (width) {
                        case 4 -> RowTiles.fourByFour(a, b, start, from, step, c, m, n);
                        case 3 -> RowTiles.fiveByThree(a, b, start, from, step, c, m, n);
                        case 2 -> RowTiles.sixByTwo(a, b, start, from, step, c, m, n);
                        default -> RowTiles.eightByOne(a, b, start, from, step, c, m, n);
                    }
                } else {
                    switch (width) {
                        case 4 -> DenseTiles.fourByFour(a, b, start, from, step, c, m, n);
                        case 3 -> DenseTiles.fiveByThree(a, b, start, from, step, c, m, n);
                        case 2 -> DenseTiles.sixByTwo(a, b, start, from, step, c, m, n);
                        default -> DenseTiles.eightByOne(a, b, start, from, step, c, m, n);
                    }
                }
            }
        }
    }

    private static void intoColumn(Matrix a, boolean byRows, Matrix b, Matrix c, boolean add) {
        if (!add) {
            c.clear();
        }
        for (int k = 0; k < b.rows(); k++) {
            for (int m = 0; m < c.rows(); m++) {
                c.set(m, 0, Math.fma(byRows ? a.get(m, k) : a.get(k, m), b.get(k, 0), c.get(m, 0)));
            }
        }
    }

    /** The widest tile is the fastest, unless it computes more rows past the end. */
    private static int width(int vectors, int rows) {
        int even = evenWidth(vectors);
        return vectors % 2 == 0 && even > 2 && Math.floorMod(-rows, ROWS_BY_WIDTH[even]) > Math.floorMod(-rows, 6)
                ? 2
                : even;
    }

    /** Shares the vectors evenly among as few tiles as hold them. */
    private static int evenWidth(int vectors) {
        int tiles = (vectors + WIDEST_TILE - 1) / WIDEST_TILE;
        return (vectors + tiles - 1) / tiles;
    }

    /** How many vectors a row has from column {@code n} on. */
    private static int vectors(Matrix c, int n) {
        return (c.columns() - n + LANES - 1) / LANES;
    }

    static void addRowProduct(Matrix a, int aRow, Matrix b, Matrix c, int cRow) {
        if (c.isColumn()) {
            intoColumn(a.sliceRows(aRow, 1), /* byRows= */ true, b, c.sliceRows(cRow, 1), /* add= */ true);
            return;
        }
        float[] left = a.data();
        int first = a.row(aRow);
        int n = 0;
        // Several sums at a time, because each waits for its own last multiply-add.
        for (; n + 5 * LANES < c.columns(); n += 6 * LANES) {
            sixOfARow(left, first, b, n, c.data(), c.row(cRow) + n);
        }
        for (; n + LANES < c.columns(); n += 2 * LANES) {
            twoOfARow(left, first, b, n, c.data(), c.row(cRow) + n);
        }
        if (n < c.columns()) {
            FloatVector sum = fromArray(SPECIES, c.data(), c.row(cRow) + n);
            for (int k = 0, j = b.offset() + n; k < b.rows(); k++, j += b.stride()) {
                sum = broadcast(SPECIES, left[first + k]).fma(fromArray(SPECIES, b.data(), j), sum);
            }
            sum.intoArray(c.data(), c.row(cRow) + n);
        }
    }

    /** Each sum is split in three, so that six multiply-adds are under way here too. */
    private static void twoOfARow(float[] left, int first, Matrix b, int n, float[] out, int at) {
        FloatVector lower0 = fromArray(SPECIES, out, at);
        FloatVector upper0 = fromArray(SPECIES, out, at + LANES);
        FloatVector lower1 = FloatVector.zero(SPECIES);
        FloatVector upper1 = lower1;
        FloatVector lower2 = lower1;
        FloatVector upper2 = lower1;
        float[] right = b.data();
        int next = b.stride();
        int k = first;
        int j = b.offset() + n;
        for (int end = first + b.rows() - 2; k < end; k += 3, j += 3 * next) {
            FloatVector a0 = broadcast(SPECIES, left[k]);
            lower0 = a0.fma(fromArray(SPECIES, right, j), lower0);
            upper0 = a0.fma(fromArray(SPECIES, right, j + LANES), upper0);
            FloatVector a1 = broadcast(SPECIES, left[k + 1]);
            lower1 = a1.fma(fromArray(SPECIES, right, j + next), lower1);
            upper1 = a1.fma(fromArray(SPECIES, right, j + next + LANES), upper1);
            FloatVector a2 = broadcast(SPECIES, left[k + 2]);
            lower2 = a2.fma(fromArray(SPECIES, right, j + 2 * next), lower2);
            upper2 = a2.fma(fromArray(SPECIES, right, j + 2 * next + LANES), upper2);
        }
        for (; k < first + b.rows(); k++, j += next) {
            FloatVector a0 = broadcast(SPECIES, left[k]);
            lower0 = a0.fma(fromArray(SPECIES, right, j), lower0);
            upper0 = a0.fma(fromArray(SPECIES, right, j + LANES), upper0);
        }
        lower0.add(lower1).add(lower2).intoArray(out, at);
        upper0.add(upper1).add(upper2).intoArray(out, at + LANES);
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
