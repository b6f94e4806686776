package org.sagaimu.pretrain.internal.feature;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import smile.math.blas.UPLO;
import smile.math.matrix.Matrix;

/**
 * An affine map that shrinks the directions in which consecutive windows differ, as slow feature analysis does (Wiskott
 * and Sejnowski 2002). Such windows mostly share their class, so this needs no labels. Each block of features is mapped
 * on its own and gets its share of the total variance. The whitened vectors have a mean squared length of one.
 */
public final class Whitening {
    /** The default shrinkage. */
    public static final double SHRINKAGE = 3;

    private static final double MIN_VARIANCE = 1e-9;

    /** Consecutive features that are mapped together, and their share of the variance. The shares add up to one. */
    public record Block(int size, double share) {}

    private final float[] mean;

    /** {@code [feature][whitened feature]}. */
    private final Matrix map;

    private Whitening(float[] mean, Matrix map) {
        this.mean = mean;
        this.map = map;
    }

    /** Of all features as one block, with the default shrinkage. */
    public static Whitening fit(float[][] rows, int[] runs) {
        return fit(rows, runs, SHRINKAGE, List.of(new Block(rows[0].length, 1)));
    }

    /**
     * Fits the map. Without consecutive windows it only centres and scales each block.
     *
     * @param rows {@code [window][feature]}, in the order of time
     * @param runs for each row, a number that it shares with the next one only if that follows it without a gap
     * @param shrinkage is added to each eigenvalue, in units of their mean, so that quiet directions are not blown up
     */
    public static Whitening fit(float[][] rows, int[] runs, double shrinkage, List<Block> blocks) {
        float[] mean = new float[rows[0].length];
        Arrays.stream(rows).forEach(row -> Matrices.addScaled(1f / rows.length, row, mean));
        Matrix map = new Matrix(mean.length, mean.length);
        int first = 0;
        for (Block block : blocks) {
            int size = block.size();
            Matrix own = ofBlock(centred(rows, mean, first, size), runs, shrinkage);
            for (int column = 0; column < size; column++) {
                for (int row = 0; row < size; row++) {
                    map.set(first + row, first + column, own.get(row, column) / Math.sqrt(1 / block.share()));
                }
            }
            first += size;
        }
        return new Whitening(mean, map);
    }

    private static Matrix ofBlock(float[][] rows, int[] runs, double shrinkage) {
        float[][] differences = IntStream.range(1, rows.length)
                .filter(i -> runs[i] == runs[i - 1])
                .mapToObj(i -> {
                    float[] difference = rows[i].clone();
                    Matrices.addScaled(-1, rows[i - 1], difference);
                    return difference;
                })
                .toArray(float[][]::new);
        Matrix map = differences.length == 0
                ? Matrix.eye(rows[0].length)
                : inverseRoot(Matrices.of(differences).ata(), shrinkage);
        double variance = Arrays.stream(Matrices.rows(Matrices.of(rows).mm(map)))
                .mapToDouble(row -> Matrices.dot(row, row))
                .average()
                .orElseThrow();
        return map.mul(1 / Math.sqrt(variance + MIN_VARIANCE));
    }

    private static Matrix inverseRoot(Matrix scatter, double shrinkage) {
        double floor = shrinkage * scatter.trace() / scatter.nrows() + MIN_VARIANCE;
        Matrix.EVD eigen = scatter.uplo(UPLO.LOWER).eigen(false, true, true);
        Matrix root = new Matrix(scatter.nrows(), scatter.nrows());
        for (int column = 0; column < root.ncols(); column++) {
            double scale = Math.sqrt(floor / (Math.max(0, eigen.wr[column]) + floor));
            for (int row = 0; row < root.nrows(); row++) {
                root.set(row, column, scale * eigen.Vr.get(row, column));
            }
        }
        return root;
    }

    private static float[][] centred(float[][] rows, float[] mean, int first, int size) {
        float[][] centred = new float[rows.length][size];
        for (int row = 0; row < rows.length; row++) {
            for (int i = 0; i < size; i++) {
                centred[row][i] = rows[row][first + i] - mean[first + i];
            }
        }
        return centred;
    }

    /** Whitens {@code [window][feature]}. */
    public float[][] apply(float[][] rows) {
        return Matrices.rows(Matrices.of(centred(rows, mean, 0, mean.length)).mm(map));
    }

    /** The mean that {@link #apply} subtracts. */
    public float[] mean() {
        return mean.clone();
    }

    /** Turns weights on whitened features, {@code [output][feature]}, into the same function of the centred features. */
    public float[][] fold(float[][] weights) {
        return Matrices.rows(Matrices.of(weights).mt(map));
    }
}
