package org.sagaimu.downstream.internal.classical;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.linalg.Matrices;
import org.sagaimu.core.internal.linalg.PrincipalComponents;
import org.sagaimu.core.internal.linalg.Vectors;
import smile.manifold.TSNE;

/** Embeddings in two dimensions, to be drawn. */
public final class Projection {
    private static final int MIN_POINTS = 12;

    private Projection() {}

    /** {@code [point][2]} on the first two principal components. It needs three points and two features. */
    public static double[][] of(List<float[]> embeddings) {
        return PrincipalComponents.project(embeddings.toArray(float[][]::new), 2);
    }

    /** {@code [point][2]} by t-SNE (van der Maaten and Hinton 2008), which keeps neighbours together. Its time is quadratic. */
    public static double[][] neighbourhoods(float[][] vectors) {
        if (vectors.length < MIN_POINTS) {
            return IntStream.range(0, vectors.length)
                    .mapToObj(i -> new double[] {Math.cos(i), Math.sin(i)})
                    .toArray(double[][]::new);
        }
        // Smile takes a square matrix for squared distances.
        float[][] units = Arrays.stream(vectors).map(Vectors::unit).toArray(float[][]::new);
        double[][] distances = Matrices.gram(units);
        Arrays.stream(distances).forEach(row -> Arrays.setAll(row, i -> Math.max(0, 2 - 2 * row[i])));
        SmileRandom.seed(0);
        return new TSNE(distances, 2, Math.min(30, vectors.length / 4.0), 200, 400).coordinates;
    }
}
