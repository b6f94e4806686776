package org.sagaimu.pretrain.internal.feature;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.linalg.Cholesky;
import org.sagaimu.core.internal.linalg.Matrices;
import org.sagaimu.core.internal.linalg.Vectors;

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

    /** For each block, {@code [whitened feature][feature]}. */
    private final List<float[][]> maps;

    private Whitening(float[] mean, List<float[][]> maps) {
        this.mean = mean;
        this.maps = maps;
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
        float[] mean = Vectors.mean(rows);
        List<float[][]> maps = new ArrayList<>();
        int first = 0;
        for (Block block : blocks) {
            maps.add(map(centred(rows, mean, first, block.size), runs, shrinkage, block.share));
            first += block.size;
        }
        return new Whitening(mean, maps);
    }

    private static float[][] map(float[][] rows, int[] runs, double shrinkage, double share) {
        int size = rows[0].length;
        float[][] differences = IntStream.range(1, rows.length)
                .filter(i -> runs[i] == runs[i - 1])
                .mapToObj(i -> Vectors.minus(rows[i], rows[i - 1]))
                .toArray(float[][]::new);
        double[][] scatter =
                differences.length == 0 ? new double[size][size] : Matrices.gram(Matrices.transposed(differences));
        double trace = IntStream.range(0, size).mapToDouble(i -> scatter[i][i]).sum();
        double floor = shrinkage * trace / size + MIN_VARIANCE;
        float[][] map = scaled(Math.sqrt(floor), Matrices.floats(new Cholesky(scatter, floor).inverseFactor()));
        double variance = Arrays.stream(Matrices.inBlocks(rows, block -> Matrices.dots(block, map)))
                .mapToDouble(row -> Vectors.dot(row, row))
                .average()
                .orElseThrow();
        return scaled(Math.sqrt(share / (variance + MIN_VARIANCE)), map);
    }

    private static float[][] scaled(double factor, float[][] rows) {
        return Arrays.stream(rows)
                .map(row -> Vectors.scaled((float) factor, row))
                .toArray(float[][]::new);
    }

    private static float[][] centred(float[][] rows, float[] mean, int first, int size) {
        float[] own = Arrays.copyOfRange(mean, first, first + size);
        return Arrays.stream(rows)
                .map(row -> Vectors.minus(Arrays.copyOfRange(row, first, first + size), own))
                .toArray(float[][]::new);
    }

    /** Subtracts an origin, and multiplies each block of the rows with its map. */
    private double[][] byBlock(float[][] rows, float[] origin, BiFunction<float[][], float[][], double[][]> product) {
        double[][] mapped = new double[rows.length][mean.length];
        int first = 0;
        for (float[][] map : maps) {
            double[][] block = product.apply(centred(rows, origin, first, map.length), map);
            for (int row = 0; row < rows.length; row++) {
                System.arraycopy(block[row], 0, mapped[row], first, map.length);
            }
            first += map.length;
        }
        return mapped;
    }

    /** Whitens {@code [window][feature]}. */
    public float[][] apply(float[][] rows) {
        return Matrices.inBlocks(rows, block -> byBlock(block, mean, Matrices::dots));
    }

    /** The mean that {@link #apply} subtracts. */
    public float[] mean() {
        return mean.clone();
    }

    /** Turns weights on whitened features, {@code [output][feature]}, into the same function of the centred features. */
    public float[][] fold(float[][] weights) {
        return Matrices.floats(byBlock(weights, new float[mean.length], Matrices::times));
    }
}
