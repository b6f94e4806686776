package org.sagaimu.nn.internal.graph;

/** The size of one window's activations, laid out {@code [feature][time]}. A pooled vector has one step. */
public record Shape(int features, int steps) {
    private static final long MAX_SIZE = 1 << 24;

    public Shape {
        if (features < 1 || steps < 1 || (long) features * steps > MAX_SIZE) {
            throw new IllegalArgumentException("a layer cannot have " + features + " features and " + steps + " steps");
        }
    }

    public int size() {
        return features * steps;
    }
}
