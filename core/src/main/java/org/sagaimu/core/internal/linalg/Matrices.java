package org.sagaimu.core.internal.linalg;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Products of matrices with at least one row. The factors are floats, which halves their memory, and the sums are
 * doubles. Each sum takes its terms in one order, so the bits do not depend on the number of threads.
 */
public final class Matrices {
    /** A tile of the right factor, {@code DEPTH} by {@code MAX_WIDTH} doubles, stays in the second-level cache. */
    private static final int DEPTH = 32;

    private static final int MAX_WIDTH = 1024;
    private static final int ROWS_PER_TASK = 128;
    private static final int ROWS_PER_BLOCK = 512;

    /** How the right factor is stored, and which part of the product is wanted. */
    private enum Form {
        PLAIN,
        TRANSPOSED,
        TRANSPOSED_LOWER_HALF
    }

    private Matrices() {}

    /** The product {@code a b}. */
    public static double[][] times(float[][] a, float[][] b) {
        return product(a, b, b[0].length, Form.PLAIN);
    }

    /** The product {@code a b} for a few rows of dual coefficients, whose terms cancel too much to be rounded to floats. */
    public static float[][] combine(double[][] a, float[][] b) {
        return Arrays.stream(a)
                .parallel()
                .map(coefficients -> {
                    double[] sum = new double[b[0].length];
                    for (int row = 0; row < b.length; row++) {
                        for (int j = 0; j < sum.length; j++) {
                            sum[j] += coefficients[row] * b[row][j];
                        }
                    }
                    return Vectors.floats(sum);
                })
                .toArray(float[][]::new);
    }

    /** The dot product of each row of {@code a} with each row of {@code b}. It is faster if {@code b} has more rows. */
    public static double[][] dots(float[][] a, float[][] b) {
        return product(a, b, b.length, Form.TRANSPOSED);
    }

    /** The dot products of the rows with each other, in half the time of {@link #dots}. */
    public static double[][] gram(float[][] rows) {
        double[][] gram = product(rows, rows, rows.length, Form.TRANSPOSED_LOWER_HALF);
        for (int i = 0; i < rows.length; i++) {
            for (int j = 0; j < i; j++) {
                gram[j][i] = gram[i][j];
            }
        }
        return gram;
    }

    /** Maps a block of rows at a time, so that only one block's products are held in double precision. */
    public static float[][] inBlocks(float[][] rows, Function<float[][], double[][]> map) {
        return IntStream.iterate(0, first -> first < rows.length, first -> first + ROWS_PER_BLOCK)
                .mapToObj(first -> Arrays.copyOfRange(rows, first, Math.min(rows.length, first + ROWS_PER_BLOCK)))
                .map(map.andThen(Matrices::floats))
                .flatMap(Arrays::stream)
                .toArray(float[][]::new);
    }

    /** The columns as rows. */
    public static float[][] transposed(float[][] rows) {
        float[][] columns = new float[rows[0].length][rows.length];
        for (int first = 0; first < rows.length; first += DEPTH) {
            for (int column = 0; column < columns.length; column++) {
                for (int row = first; row < Math.min(rows.length, first + DEPTH); row++) {
                    columns[column][row] = rows[row][column];
                }
            }
        }
        return columns;
    }

    /** The rows at some positions. They are shared, not copied. */
    public static float[][] select(float[][] rows, int[] positions) {
        return Arrays.stream(positions).mapToObj(row -> rows[row]).toArray(float[][]::new);
    }

    /** The matrix in single precision. */
    public static float[][] floats(double[][] rows) {
        return Arrays.stream(rows).map(Vectors::floats).toArray(float[][]::new);
    }

    private static double[][] product(float[][] a, float[][] b, int columns, Form form) {
        double[][] product = new double[a.length][columns];
        int across = (columns + MAX_WIDTH - 1) / MAX_WIDTH;
        int width = (columns + across - 1) / across;
        int down = (a.length + ROWS_PER_TASK - 1) / ROWS_PER_TASK;
        IntStream.range(0, down * across).parallel().forEach(task -> {
            int top = task / across * ROWS_PER_TASK;
            int bottom = Math.min(a.length, top + ROWS_PER_TASK);
            int left = task % across * width;
            int right = Math.min(left + width, form == Form.TRANSPOSED_LOWER_HALF ? bottom : columns);
            if (left < right) {
                double[][] block = block(Arrays.copyOfRange(a, top, bottom), b, left, right - left, form);
                for (int row = top; row < bottom; row++) {
                    System.arraycopy(block[row - top], 0, product[row], left, right - left);
                }
            }
        });
        return product;
    }

    /** The columns of a product from {@code left} on. */
    private static double[][] block(float[][] a, float[][] b, int left, int width, Form form) {
        double[][] sums = new double[a.length][width];
        double[][] tile = new double[DEPTH][width];
        for (int first = 0; first < a[0].length; first += DEPTH) {
            int depth = Math.min(DEPTH, a[0].length - first);
            pack(b, first, depth, left, form, tile);
            for (int row = 0; row < a.length; row++) {
                float[] factors = a[row];
                int k = 0;
                for (; k + 4 <= depth; k += 4) {
                    addFourRows(factors, first + k, tile, k, sums[row]);
                }
                for (; k < depth; k++) {
                    for (int j = 0; j < width; j++) {
                        sums[row][j] += factors[first + k] * tile[k][j];
                    }
                }
            }
        }
        return sums;
    }

    private static void pack(float[][] b, int first, int depth, int left, Form form, double[][] tile) {
        if (form == Form.PLAIN) {
            for (int k = 0; k < depth; k++) {
                for (int j = 0; j < tile[k].length; j++) {
                    tile[k][j] = b[first + k][left + j];
                }
            }
        } else {
            for (int j = 0; j < tile[0].length; j++) {
                float[] column = b[left + j];
                for (int k = 0; k < depth; k++) {
                    tile[k][j] = column[first + k];
                }
            }
        }
    }

    /** The JIT vectorises this loop, because every array has the same index. */
    private static void addFourRows(float[] factors, int at, double[][] tile, int k, double[] sum) {
        double f0 = factors[at];
        double f1 = factors[at + 1];
        double f2 = factors[at + 2];
        double f3 = factors[at + 3];
        double[] r0 = tile[k];
        double[] r1 = tile[k + 1];
        double[] r2 = tile[k + 2];
        double[] r3 = tile[k + 3];
        for (int j = 0; j < sum.length; j++) {
            sum[j] += f0 * r0[j] + f1 * r1[j] + f2 * r2[j] + f3 * r3[j];
        }
    }
}
