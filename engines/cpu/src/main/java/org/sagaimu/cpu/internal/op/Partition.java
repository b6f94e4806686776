package org.sagaimu.cpu.internal.op;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Operations;
import org.sagaimu.nn.internal.graph.Parameter;

/**
 * A graph cut in two. The trunk runs on one example at a time. The heads are the linear layers on pooled vectors and all that
 * follows them. They would read all their weights for a single multiply-add each, so they run on several examples at once.
 *
 * @param isCut whether the trunk's forward passes all come before any backward pass
 * @param heads in the graph's order
 * @param crossing the trunk's vectors that the heads or their losses read
 * @param trunkOutputs those, and after them the other outputs that lie in the trunk
 */
public record Partition(Graph graph, boolean isCut, List<Node> heads, List<Node> crossing, List<Node> trunkOutputs) {
    /** Heads with a smaller share of the multiply-adds would gain less than pausing the trunk costs. */
    private static final double MIN_SHARE = 0.01;

    /**
     * Cuts a graph, or leaves it all to the trunk where that is faster.
     *
     * @param coupled whether a loss spans the batch. Then every output of one step is available in the heads
     */
    public static Partition of(Graph graph, Predicate<Parameter> learns, boolean coupled) {
        List<Node> heads = heads(graph, learns);
        long work = heads.stream().mapToLong(Operations::multiplyAdds).sum();
        if (!coupled && work <= MIN_SHARE * Operations.multiplyAdds(graph)) {
            return new Partition(
                    graph,
                    /* isCut= */ false,
                    List.of(),
                    List.of(),
                    graph.outputs().values().stream().distinct().toList());
        }
        List<Node> crossing = Stream.concat(
                        heads.stream().flatMap(node -> node.inputs().stream()),
                        graph.outputs().values().stream().filter(Partition::isVector))
                .filter(node -> !heads.contains(node))
                .distinct()
                .toList();
        List<Node> trunkOutputs = Stream.concat(
                        crossing.stream(), graph.outputs().values().stream().filter(node -> !isVector(node)))
                .distinct()
                .toList();
        return new Partition(graph, /* isCut= */ true, heads, crossing, trunkOutputs);
    }

    private static List<Node> heads(Graph graph, Predicate<Parameter> learns) {
        List<Node> nodes = graph.nodes();
        Set<Node> trunk = new HashSet<>();
        for (int position = nodes.size() - 1; position >= 0; position--) {
            Node node = nodes.get(position);
            boolean fits = isVector(node)
                    && node.inputs().stream().allMatch(Partition::isVector)
                    && !(node.layer() instanceof Layer.Each)
                    && (node.layer() instanceof Layer.Linear
                            || node.parameters().stream().noneMatch(learns));
            if (!fits || trunk.contains(node)) {
                trunk.add(node);
                trunk.addAll(node.inputs());
            }
        }
        List<Node> heads = new ArrayList<>();
        for (Node node : nodes) {
            if (!trunk.contains(node)
                    && (node.layer() instanceof Layer.Linear
                            || node.inputs().stream().anyMatch(heads::contains))) {
                heads.add(node);
            }
        }
        return heads;
    }

    private static boolean isVector(Node node) {
        return node.shape().steps() == 1;
    }

    /** The parameters of the trunk's layers. The heads may share some. */
    public List<Parameter> trunkParameters() {
        return graph.nodes().stream()
                .filter(node -> !heads.contains(node))
                .flatMap(node -> node.parameters().stream())
                .distinct()
                .toList();
    }

    /** Whether {@link Heads} has this output's values. */
    public boolean inHeads(Node output) {
        return isCut && isVector(output);
    }
}
