package org.sagaimu.nn.internal.graph;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;

/** Named outputs and everything they depend on, with a place for each parameter in one flat buffer. */
public final class Graph {
    private final Map<String, Node> outputs;
    private final List<Node> nodes;
    private final Map<String, Parameter> parameters = new LinkedHashMap<>();
    private final Map<String, Integer> offsets = new HashMap<>();
    private final int parameterCount;

    public Graph(Map<String, Node> outputs) {
        // Sorted, because the order of the outputs fixes the order of the nodes and so the bits of every sum.
        this.outputs = Collections.unmodifiableMap(new TreeMap<>(outputs));
        Set<Node> ordered = new LinkedHashSet<>();
        this.outputs.values().forEach(output -> visit(output, ordered));
        nodes = List.copyOf(ordered);
        if (nodes.stream().filter(node -> node.inputs().isEmpty()).count() != 1) {
            throw new IllegalArgumentException("a graph has exactly one input");
        }
        nodes.stream().flatMap(node -> node.parameters().stream()).forEach(this::declare);
        int count = 0;
        for (Parameter parameter : parameters.values()) {
            offsets.put(parameter.name(), count);
            count = Math.addExact(count, parameter.size());
        }
        parameterCount = count;
    }

    public static Graph of(String name, Node output) {
        return new Graph(Map.of(name, output));
    }

    private static void visit(Node node, Set<Node> ordered) {
        if (!ordered.contains(node)) {
            node.inputs().forEach(input -> visit(input, ordered));
            ordered.add(node);
        }
    }

    private void declare(Parameter parameter) {
        Parameter earlier = parameters.putIfAbsent(parameter.name(), parameter);
        if (earlier != null && !earlier.equals(parameter)) {
            throw new IllegalArgumentException(parameter.name() + " is shared between layers of different shapes");
        }
    }

    /** Every node after its inputs; the first is the graph's input. */
    public List<Node> nodes() {
        return nodes;
    }

    public Shape input() {
        return nodes.get(0).shape();
    }

    public Map<String, Node> outputs() {
        return outputs;
    }

    public Node output(String name) {
        Node node = outputs.get(name);
        if (node == null) {
            throw new IllegalArgumentException("the network has no output named " + name);
        }
        return node;
    }

    /** The part of this graph that one output needs. */
    public Graph upTo(String output) {
        return of(output, output(output));
    }

    /** Each parameter once, in the order of the flat buffer. */
    public List<Parameter> parameters() {
        return List.copyOf(parameters.values());
    }

    public Set<String> parameterNames() {
        return Collections.unmodifiableSet(parameters.keySet());
    }

    public int offset(Parameter parameter) {
        return Objects.requireNonNull(offsets.get(parameter.name()), parameter.name());
    }

    public int parameterCount() {
        return parameterCount;
    }

    /** The parameters other than {@link Parameter#isStatistic statistics}. */
    public int learnedCount() {
        return parameters.values().stream()
                .filter(parameter -> !Parameter.isStatistic(parameter.name()))
                .mapToInt(Parameter::size)
                .sum();
    }

    /** Without its own dropout layers, which do nothing outside training. Nested graphs keep theirs. */
    public Graph forInference() {
        return new Graph(on(
                nodes.get(0),
                (node, copy) ->
                        node.layer() instanceof Layer.Dropout ? copy.inputs().get(0) : copy));
    }

    /** With one node wherever the same layer was applied to the same inputs twice. Dropout draws anew each time, and stays. */
    public Graph withoutRepeats() {
        Map<List<Object>, Node> first = new HashMap<>();
        return new Graph(on(
                nodes.get(0),
                (node, copy) -> node.layer() instanceof Layer.Dropout || node.layer() instanceof Layer.Each
                        ? copy
                        : first.computeIfAbsent(List.of(copy.layer(), copy.inputs()), absent -> copy)));
    }

    public Node onlyOutput() {
        if (outputs.size() != 1) {
            throw new IllegalArgumentException("a nested graph has one output");
        }
        return outputs.values().iterator().next();
    }

    /** The outputs of the same layers, applied to another node. */
    public Map<String, Node> on(Node input) {
        return on(input, (original, copy) -> copy);
    }

    /** As {@link #on(Node)}, where {@code change} says what stands for each node, given the node and its copy. */
    public Map<String, Node> on(Node input, BinaryOperator<Node> change) {
        Map<Node, Node> copies = new HashMap<>();
        for (Node node : nodes) {
            Node copy = node.inputs().isEmpty()
                    ? input
                    : Node.of(
                            node.layer(),
                            node.inputs().stream().map(copies::get).toArray(Node[]::new));
            copies.put(node, change.apply(node, copy));
        }
        Map<String, Node> copied = new TreeMap<>();
        outputs.forEach((name, node) -> copied.put(name, Objects.requireNonNull(copies.get(node))));
        return copied;
    }
}
