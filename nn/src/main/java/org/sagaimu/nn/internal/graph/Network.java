package org.sagaimu.nn.internal.graph;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.sagaimu.core.internal.Seeds;

/** A graph with values for its parameters, in the graph's flat order. Nothing writes to {@code values}. */
public record Network(Graph graph, float[] values) {
    public Network {
        if (values.length != graph.parameterCount()) {
            throw new IllegalArgumentException(values.length + " values for " + graph.parameterCount() + " parameters");
        }
    }

    /** Draws each tensor from a stream of its own, so a backbone starts the same under every head. */
    public static Network random(Graph graph, long seed) {
        float[] values = new float[graph.parameterCount()];
        for (Parameter parameter : graph.parameters()) {
            Random random = new Random(Seeds.derive(seed, parameter.name()));
            int start = graph.offset(parameter);
            int end = start + parameter.size();
            for (int i = start; i < end; i++) {
                values[i] = (float) (parameter.centre() + parameter.spread() * (2 * random.nextDouble() - 1));
            }
        }
        return new Network(graph, values);
    }

    /** Takes every parameter from {@code tensors}, which may hold others too. */
    public static Network of(Graph graph, Map<String, Tensor> tensors) {
        // Checked before allocating: a damaged graph may claim any size.
        List<Tensor> found = graph.parameters().stream()
                .map(parameter -> find(parameter, tensors))
                .toList();
        FloatBuffer values = FloatBuffer.allocate(graph.parameterCount());
        found.forEach(tensor -> values.put(tensor.values()));
        return new Network(graph, values.array());
    }

    private static Tensor find(Parameter parameter, Map<String, Tensor> tensors) {
        Tensor tensor = tensors.get(parameter.name());
        if (tensor == null) {
            throw new IllegalArgumentException("the tensor " + parameter.name() + " is missing");
        }
        if (!tensor.dimensions().equals(parameter.dimensions())) {
            throw new IllegalArgumentException("the tensor " + parameter.name() + " has the shape "
                    + tensor.dimensions() + " where " + parameter.dimensions() + " is needed");
        }
        return tensor;
    }

    public Map<String, Tensor> tensors() {
        Map<String, Tensor> tensors = new LinkedHashMap<>();
        for (Parameter parameter : graph.parameters()) {
            int start = graph.offset(parameter);
            float[] slice = Arrays.copyOfRange(values, start, start + parameter.size());
            tensors.put(parameter.name(), new Tensor(parameter.dimensions(), slice));
        }
        return tensors;
    }

    /** A network on a larger graph: parameters that this one has keep their values, and the rest are drawn. */
    public Network extendTo(Graph larger, long seed) {
        Map<String, Tensor> tensors = random(larger, seed).tensors();
        tensors.putAll(tensors());
        return of(larger, tensors);
    }

    public Network with(String name, float[] vector) {
        Map<String, Tensor> tensors = tensors();
        tensors.put(name, Tensor.vector(vector));
        return of(graph, tensors);
    }

    public Network upTo(String output) {
        return of(graph.upTo(output), tensors());
    }
}
