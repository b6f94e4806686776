package org.sagaimu.nn.internal.graph;

import java.util.List;

/**
 * One learned tensor, in PyTorch's layout. Layers that use the same name share it.
 *
 * @param centre with {@code spread}, the uniform distribution that its first values are drawn from
 */
public record Parameter(String name, List<Integer> dimensions, double centre, double spread) {
    public Parameter {
        dimensions = List.copyOf(dimensions);
    }

    /** PyTorch's default: uniform within one over the root of the number of inputs. */
    static Parameter scaled(String name, int inputs, Integer... dimensions) {
        return new Parameter(name, List.of(dimensions), 0, 1 / Math.sqrt(inputs));
    }

    static Parameter constant(String name, double value, int size) {
        return new Parameter(name, List.of(size), value, 0);
    }

    public int size() {
        return dimensions.stream().reduce(1, Math::multiplyExact);
    }
}
