package org.sagaimu.nn.internal.graph;

/** The discrete Fourier transform of a {@link Layer.LogSpectrum}, as a matrix. */
public final class Fourier {
    private Fourier() {}

    /** {@code [time][bin][cosine, sine]}, scaled so that a band's squares add up to its share of the variance. */
    public static float[] basis(Layer.LogSpectrum layer, int steps) {
        int bins = layer.width() * layer.bands();
        float[] circle = circle(steps);
        float[] basis = new float[steps * bins * 2];
        for (int i = 0; i < steps * bins; i++) {
            System.arraycopy(circle, 2 * (i / bins * (i % bins + 1) % steps), basis, 2 * i, 2);
        }
        return basis;
    }

    /** {@code [angle][cosine, sine]}: all the values that the basis has. */
    public static float[] circle(int steps) {
        float[] circle = new float[2 * steps];
        for (int i = 0; i < steps; i++) {
            double angle = 2 * Math.PI * i / steps;
            circle[2 * i] = (float) (StrictMath.cos(angle) * Math.sqrt(2) / steps);
            circle[2 * i + 1] = (float) (StrictMath.sin(angle) * Math.sqrt(2) / steps);
        }
        return circle;
    }
}
