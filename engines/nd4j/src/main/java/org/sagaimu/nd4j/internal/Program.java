package org.sagaimu.nd4j.internal;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.nd4j.autodiff.samediff.SDVariable;
import org.nd4j.autodiff.samediff.SameDiff;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Parameter;
import org.sagaimu.nn.internal.graph.Shape;
import org.sagaimu.nn.internal.graph.Tiles;

/** A SameDiff graph, into which the nodes of a {@link Graph} are translated as they are asked for. */
final class Program {
    /** A run holds all its activations at once, so a larger batch goes in parts where its loss allows. */
    static final int EXAMPLES_PER_RUN = 32;

    private final SameDiff sd = SameDiff.create();
    private final Arena arena = new Arena();
    private final Feeds feeds = new Feeds(sd, arena);

    private final Map<Parameter, SDVariable> parameters = new HashMap<>();
    private final Graph graph;
    private final boolean training;
    private final Level top;

    Program(Graph graph, boolean training) {
        this.graph = graph;
        this.training = training;
        top = new Level(graph, () -> feeds.rows(graph.input(), Example::input), new int[] {0});
    }

    SDVariable value(Node node) {
        return top.value(node);
    }

    /** The graph, or one that is nested in it. There each tile is an example of its own, with a {@link Example#scope}. */
    private final class Level {
        private final Map<Node, SDVariable> values = new HashMap<>();
        private final Graph own;
        private final Supplier<SDVariable> input;
        private final int[] scopes;

        Level(Graph own, Supplier<SDVariable> input, int[] scopes) {
            this.own = own;
            this.input = input;
            this.scopes = scopes;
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
                return input.get();
            }
            List<SDVariable> inputs = node.inputs().stream().map(this::value).toList();
            int position = own.nodes().indexOf(node);
            if (node.layer() instanceof Layer.Dropout dropout) {
                return training ? inputs.get(0).mul(mask(dropout, node.shape(), position)) : inputs.get(0);
            } else if (node.layer() instanceof Layer.Each each) {
                Tiles tiles =
                        new Tiles(node.inputs().get(0).shape(), each.graph().input());
                int[] inner = Arrays.stream(scopes)
                        .flatMap(scope ->
                                IntStream.range(0, tiles.count()).map(tile -> Example.scope(scope + position, tile)))
                        .toArray();
                return new Level(each.graph(), () -> new Layers(sd).tiles(tiles, inputs.get(0)), inner)
                        .value(each.graph().onlyOutput());
            }
            return new Layers(sd)
                    .apply(
                            node,
                            inputs,
                            node.parameters().stream()
                                    .map(Program.this::parameter)
                                    .toList());
        }

        private SDVariable mask(Layer.Dropout dropout, Shape shape, int position) {
            Shape joined = new Shape(shape.features(), scopes.length * shape.steps());
            return feeds.rows(joined, example -> {
                float[] factors = new float[joined.size()];
                float[] own = new float[shape.size()];
                for (int tile = 0; tile < scopes.length; tile++) {
                    example.dropout(dropout, scopes[tile] + position, own);
                    for (int feature = 0; feature < shape.features(); feature++) {
                        System.arraycopy(
                                own,
                                feature * shape.steps(),
                                factors,
                                feature * joined.steps() + tile * shape.steps(),
                                shape.steps());
                    }
                }
                return factors;
            });
        }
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
