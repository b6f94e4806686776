package org.sagaimu.downstream.internal.classical;

import java.util.List;
import smile.projection.PCA;

/** Embeddings on their first two principal components, to be drawn. */
public final class Projection {
    private Projection() {}

    /** {@code [point][component]}. It needs three points and two features. */
    public static double[][] of(List<float[]> embeddings) {
        double[][] rows = embeddings.stream().map(WindowFeatures::doubles).toArray(double[][]::new);
        return PCA.fit(rows).setProjection(2).project(rows);
    }
}
