package org.sagaimu.cpu.internal.op;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Shape;

/**
 * Gives each node its matrices. Most activations and all gradients are needed only for a short while, so a few matrices
 * serve many nodes in turn and stay in cache.
 */
final class BufferPlan {
    private final Kernels kernels;
    private final List<Node> outputs;
    private final List<Node> nodes;
    private final Map<Node, BitSet> feeds = new HashMap<>();
    private final Map<Node, Matrix> activations = new HashMap<>();
    private final Map<Node, Matrix> gradients = new HashMap<>();
    private final Map<Node, List<Matrix>> firstWritten = new HashMap<>();
    private final Set<Node> kept = new HashSet<>();
    private final Set<Node> byTime = new HashSet<>();
    private final Map<Shape, Deque<Matrix>> free = new HashMap<>();

    BufferPlan(Graph graph, List<Node> outputs, Workspace space) {
        kernels = space.kernels();
        this.outputs = outputs;
        for (int number = 0; number < outputs.size(); number++) {
            for (Node node : Graph.of("", outputs.get(number)).nodes()) {
                feeds.computeIfAbsent(node, absent -> new BitSet()).set(number);
            }
        }
        nodes = graph.nodes().stream().filter(feeds::containsKey).toList();
        planLayouts();
        planForward(space);
        planBackward();
    }

    private BufferPlan(BufferPlan first) {
        kernels = first.kernels;
        outputs = first.outputs;
        nodes = first.nodes;
        feeds.putAll(first.feeds);
        byTime.addAll(first.byTime);
        gradients.putAll(first.gradients);
        firstWritten.putAll(first.firstWritten);
        first.activations.forEach(
                (node, matrix) -> activations.put(node, first.kept.contains(node) ? allocate(node) : matrix));
    }

    /** A plan for another tile. It shares every buffer except the activations that the backward pass reads. */
    BufferPlan again() {
        return new BufferPlan(this);
    }

    /** A convolution computes by time. Its result stays so if only a rectifier and further convolutions read it. */
    private void planLayouts() {
        Map<Node, List<Node>> readers = new HashMap<>();
        nodes.forEach(node -> node.inputs()
                .forEach(input -> readers.computeIfAbsent(input, absent -> new ArrayList<>())
                        .add(node)));
        for (Node node : nodes) {
            if ((node.layer() instanceof Layer.Relu || node.layer() instanceof Layer.LeakyRelu)
                    && !outputs.contains(node)) {
                Node source = node.inputs().get(0);
                if (Ops.computesByTime(source)
                        && !outputs.contains(source)
                        && List.of(node).equals(readers.get(source))
                        && readers.getOrDefault(node, List.of()).stream().allMatch(Ops::computesByTime)) {
                    byTime.addAll(List.of(source, node));
                }
            }
        }
    }

    /** The rows and columns of a node's matrices. */
    private Shape layout(Node node) {
        Shape shape = node.shape();
        return byTime.contains(node) ? new Shape(/* features= */ shape.steps(), /* steps= */ shape.features()) : shape;
    }

    /** An activation lasts until its last reader has run, unless that or the caller needs it later. */
    private void planForward(Workspace space) {
        kept.addAll(outputs);
        Map<Node, Node> lastReader = new HashMap<>();
        for (Node node : nodes) {
            node.inputs().forEach(input -> lastReader.put(input, node));
            if (space.differentiates()) {
                kept.addAll(Ops.readInBackward(node, space::learns));
            }
        }
        for (Node node : nodes) {
            activations.put(node, kept.contains(node) ? allocate(node) : take(node));
            node.inputs().stream()
                    .distinct()
                    .filter(input -> !kept.contains(input) && node.equals(lastReader.get(input)))
                    .forEach(input -> release(input, activations));
        }
    }

    /** A gradient lasts from the node's last reader back to the node itself. */
    private void planBackward() {
        outputs.forEach(output -> gradients.computeIfAbsent(output, this::take));
        for (int position = nodes.size() - 1; position >= 0; position--) {
            Node node = nodes.get(position);
            List<Matrix> taken = new ArrayList<>();
            for (Node input : node.inputs()) {
                if (!gradients.containsKey(input)) {
                    taken.add(gradients.computeIfAbsent(input, this::take));
                }
            }
            firstWritten.put(node, taken);
            release(node, gradients);
        }
    }

    private Matrix take(Node node) {
        Deque<Matrix> spare = free.get(layout(node));
        return spare == null || spare.isEmpty() ? allocate(node) : spare.pop();
    }

    private Matrix allocate(Node node) {
        return kernels.allocate(layout(node).features(), layout(node).steps());
    }

    private void release(Node node, Map<Node, Matrix> matrices) {
        free.computeIfAbsent(layout(node), shape -> new ArrayDeque<>())
                .push(Objects.requireNonNull(matrices.get(node)));
    }

    List<Node> outputs() {
        return outputs;
    }

    /** The nodes that the outputs need, in the graph's order. */
    List<Node> nodes() {
        return nodes;
    }

    /** The numbers of the outputs that depend on a node. */
    BitSet feeds(Node node) {
        return Objects.requireNonNull(feeds.get(node));
    }

    Value value(Node node) {
        return new Value(
                Objects.requireNonNull(activations.get(node)),
                Objects.requireNonNull(gradients.get(node)),
                byTime.contains(node));
    }

    /** The gradients to clear before this node's backward pass. */
    List<Matrix> firstWrittenBy(Node node) {
        return Objects.requireNonNull(firstWritten.get(node));
    }
}
