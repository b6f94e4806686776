package org.sagaimu.downstream.internal.classical;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sagaimu.pretrain.internal.feature.Matrices;
import org.sagaimu.pretrain.internal.feature.OpenBlas;
import smile.manifold.TSNE;
import smile.projection.PCA;

/** Embeddings in two dimensions, to be drawn. */
public final class Projection {
    private static final int MIN_POINTS = 12;

    private Projection() {}

    /** {@code [point][2]} on the first two principal components. It needs three points and two features. */
    public static double[][] of(List<float[]> embeddings) {
        double[][] rows = embeddings.stream().map(WindowFeatures::doubles).toArray(double[][]::new);
        OpenBlas.load();
        return PCA.fit(rows).setProjection(2).project(rows);
    }

    /** {@code [point][2]} by t-SNE (van der Maaten and Hinton 2008), which keeps neighbours together. Its time is quadratic. */
    public static double[][] neighbourhoods(float[][] vectors) {
        if (vectors.length < MIN_POINTS) {
            return IntStream.range(0, vectors.length)
                    .mapToObj(i -> new double[] {Math.cos(i), Math.sin(i)})
                    .toArray(double[][]::new);
        }
        // Smile takes a square matrix for squared distances.
        float[][] units = Arrays.stream(vectors).map(Matrices::unit).toArray(float[][]::new);
        double[][] distances = Arrays.stream(Matrices.rows(Matrices.of(units).aat()))
                .map(cosines -> IntStream.range(0, cosines.length)
                        .mapToDouble(i -> Math.max(0, 2 - 2 * cosines[i]))
                        .toArray())
                .toArray(double[][]::new);
        SmileRandom.seed(0);
        return new TSNE(distances, 2, Math.min(30, vectors.length / 4.0), 200, 400).coordinates;
    }
}
