package org.sagaimu.nn.internal.graph;

import java.util.List;

/** Values in row-major order, with their dimensions. */
public record Tensor(List<Integer> dimensions, float[] values) {
    public Tensor {
        dimensions = List.copyOf(dimensions);
    }

    public static Tensor vector(float[] values) {
        return new Tensor(List.of(values.length), values);
    }
}
