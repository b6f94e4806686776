package org.sagaimu.cpu.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Shape;

/**
 * Gives each node a matrix for its gradient. One is needed only from the node's last reader back to the node itself, so
 * a few matrices serve the whole graph and stay in cache.
 */
final class GradientPlan {
    private final Kernels kernels;
    private final Map<Node, Matrix> gradients = new HashMap<>();
    private final Map<Node, List<Matrix>> firstWritten = new HashMap<>();
    private final Map<Shape, Deque<Matrix>> free = new HashMap<>();

    GradientPlan(Graph graph, Kernels kernels) {
        this.kernels = kernels;
        graph.outputs().values().forEach(output -> gradients.computeIfAbsent(output, this::take));
        for (int position = graph.nodes().size() - 1; position >= 0; position--) {
            Node node = graph.nodes().get(position);
            List<Matrix> taken = new ArrayList<>();
            for (Node input : node.inputs()) {
                if (!gradients.containsKey(input)) {
                    taken.add(gradients.computeIfAbsent(input, this::take));
                }
            }
            firstWritten.put(node, taken);
            free.computeIfAbsent(node.shape(), shape -> new ArrayDeque<>()).push(gradient(node));
        }
    }

    private Matrix take(Node node) {
        Deque<Matrix> spare = free.get(node.shape());
        return spare == null || spare.isEmpty()
                ? kernels.allocate(node.shape().features(), node.shape().steps())
                : spare.pop();
    }

    Matrix gradient(Node node) {
        return Objects.requireNonNull(gradients.get(node));
    }

    /** The gradients to clear before this node's backward pass. */
    List<Matrix> firstWrittenBy(Node node) {
        return Objects.requireNonNull(firstWritten.get(node));
    }
}
