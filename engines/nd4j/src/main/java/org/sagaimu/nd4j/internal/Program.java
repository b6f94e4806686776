package org.sagaimu.nd4j.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.nd4j.autodiff.samediff.SDVariable;
import org.nd4j.autodiff.samediff.SameDiff;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Parameter;

/** A SameDiff graph, into which the nodes of a {@link Graph} are translated as they are asked for. */
final class Program {
    /** A run holds all its activations at once, so a larger batch goes in parts where its loss allows. */
    static final int EXAMPLES_PER_RUN = 32;

    private final SameDiff sd = SameDiff.create();
    private final Arena arena = new Arena();
    private final Feeds feeds = new Feeds(sd, arena);
    private final Map<Node, SDVariable> values = new HashMap<>();
    private final Map<Parameter, SDVariable> parameters = new HashMap<>();
    private final Graph graph;
    private final boolean training;

    Program(Graph graph, boolean training) {
        this.graph = graph;
        this.training = training;
    }

    SDVariable value(Node node) {
        // Not computeIfAbsent, which forbids recursion.
        SDVariable value = values.get(node);
        if (value == null) {
            value = translate(node);
            values.put(node, value);
        }
        return value;
    }

    private SDVariable translate(Node node) {
        if (node.layer() instanceof Layer.Input) {
            return feeds.rows(node.shape(), Example::input);
        }
        List<SDVariable> inputs = node.inputs().stream().map(this::value).toList();
        if (node.layer() instanceof Layer.Dropout dropout) {
            return training ? inputs.get(0).mul(mask(dropout, node)) : inputs.get(0);
        }
        return new Layers(sd)
                .apply(
                        node,
                        inputs,
                        node.parameters().stream().map(this::parameter).toList());
    }

    private SDVariable mask(Layer.Dropout dropout, Node node) {
        int position = graph.nodes().indexOf(node);
        return feeds.rows(node.shape(), example -> {
            float[] factors = new float[node.shape().size()];
            for (int i = 0; i < factors.length; i++) {
                factors[i] = example.dropout(dropout, position, i);
            }
            return factors;
        });
    }

    SDVariable parameter(Parameter parameter) {
        return parameters.computeIfAbsent(parameter, key -> feeds.parameter(key, graph.offset(key)));
    }

    /** Whether anything translated so far reads the parameter. */
    boolean uses(Parameter parameter) {
        return parameters.containsKey(parameter);
    }

    Losses losses() {
        return new Losses(sd, feeds);
    }

    /** Prepares to compute variables of {@code executed}: this program's own SameDiff graph, or its gradient. */
    Run prepare(SameDiff executed, List<String> names) {
        Executor executor = new Executor(executed, arena);
        return (flat, examples) -> executor.compute(feeds.fill(flat, examples), names);
    }

    /** Computes some variables, each flat in row-major order. */
    @FunctionalInterface
    interface Run {
        List<float[]> on(float[] parameters, List<Example> examples);
    }
}
