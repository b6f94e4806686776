package org.sagaimu.nn.internal.graph;

import java.util.List;

/**
 * One learned tensor, in PyTorch's layout. Layers that use the same name share it.
 *
 * @param centre with {@code spread}, the uniform distribution that its first values are drawn from
 */
public record Parameter(String name, List<Integer> dimensions, double centre, double spread) {
    static final String STATISTIC = "statistic.";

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
        int size = 1;
        for (int i = 0; i < dimensions.size(); i++) {
            size = Math.multiplyExact(size, dimensions.get(i));
        }
        return size;
    }

    static List<Parameter> gainAndBias(String name, int features) {
        return List.of(constant(name + ".gamma", 1, features), constant(name + ".beta", 0, features));
    }

    /** Of a recurrent layer. */
    static List<Parameter> gates(String name, int gates, int features, int inputs) {
        return List.of(
                scaled(name + ".weight_ih", features, gates * features, inputs),
                scaled(name + ".weight_hh", features, gates * features, features),
                scaled(name + ".bias_ih", features, gates * features),
                scaled(name + ".bias_hh", features, gates * features));
    }

    /** Whether a parameter is a statistic of the training data, which no optimizer changes. */
    public static boolean isStatistic(String name) {
        return name.startsWith(STATISTIC);
    }
}
