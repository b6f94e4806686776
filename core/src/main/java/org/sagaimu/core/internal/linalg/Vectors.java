package org.sagaimu.core.internal.linalg;

import java.util.stream.IntStream;

/** Arithmetic on vectors of floats. */
public final class Vectors {
    private Vectors() {}

    /** The dot product. */
    public static float dot(float[] a, float[] b) {
        float sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    /** Adds {@code factor * vector} to {@code sum}. */
    public static void addScaled(float factor, float[] vector, float[] sum) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * vector[i];
        }
    }

    /** A copy of the vector, multiplied by a factor. */
    public static float[] scaled(float factor, float[] vector) {
        float[] scaled = new float[vector.length];
        addScaled(factor, vector, scaled);
        return scaled;
    }

    /** A copy of the vector at unit length. A zero vector stays zero. */
    public static float[] unit(float[] vector) {
        return scaled((float) (1 / Math.sqrt(dot(vector, vector) + 1e-12)), vector);
    }

    /** The difference {@code a - b}. */
    public static float[] minus(float[] a, float[] b) {
        float[] difference = a.clone();
        addScaled(-1, b, difference);
        return difference;
    }

    /** The mean of at least one vector. */
    public static float[] mean(float[][] vectors) {
        double[] sum = new double[vectors[0].length];
        for (float[] vector : vectors) {
            for (int i = 0; i < sum.length; i++) {
                sum[i] += (double) vector[i] / vectors.length;
            }
        }
        return floats(sum);
    }

    /** The position of the largest value, or of the first of several. */
    public static int argmax(float[] values) {
        int best = 0;
        for (int i = 1; i < values.length; i++) {
            best = values[i] > values[best] ? i : best;
        }
        return best;
    }

    /** The vector that is one at {@code position} and zero elsewhere. */
    public static float[] oneHot(int position, int size) {
        float[] vector = new float[size];
        vector[position] = 1;
        return vector;
    }

    /** The values in single precision. */
    public static float[] floats(double[] values) {
        float[] floats = new float[values.length];
        for (int i = 0; i < values.length; i++) {
            floats[i] = (float) values[i];
        }
        return floats;
    }

    /** The values in double precision. */
    public static double[] doubles(float[] values) {
        return IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray();
    }
}
