package org.sagaimu.nn.internal.graph;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Values in row-major order, with their dimensions. */
public record Tensor(List<Integer> dimensions, float[] values) {
    public Tensor {
        dimensions = List.copyOf(dimensions);
    }

    public static Tensor vector(float[] values) {
        return new Tensor(List.of(values.length), values);
    }

    /** A matrix of at least one row. */
    public static Tensor matrix(float[][] rows) {
        FloatBuffer values = FloatBuffer.allocate(rows.length * rows[0].length);
        Arrays.stream(rows).forEach(values::put);
        return new Tensor(List.of(rows.length, rows[0].length), values.array());
    }

    /** The values as so many rows of equal length. */
    public float[][] rows(int count) {
        int length = values.length / count;
        return IntStream.range(0, count)
                .mapToObj(row -> Arrays.copyOfRange(values, row * length, (row + 1) * length))
                .toArray(float[][]::new);
    }
}
