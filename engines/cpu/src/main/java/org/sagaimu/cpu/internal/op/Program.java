package org.sagaimu.cpu.internal.op;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;

/** A graph bound to one thread's buffers. */
public final class Program {
    private final Map<Node, Value> values = new HashMap<>();
    private final List<Matrix> kept;
    private final Matrix input;
    private final Op[] forward;
    private final Runnable[] backward;
    private final Matrix[] outputGradients;

    public Program(Graph graph, Workspace space) {
        this(graph, new BufferPlan(graph, space.differentiates(), space.kernels()), false, space);
    }

    /** With {@code inputLearns}, the backward pass reaches the input, as in a graph that is nested after learned layers. */
    Program(Graph graph, BufferPlan plan, boolean inputLearns, Workspace space) {
        List<Node> nodes = graph.nodes();

        nodes.forEach(node -> values.put(node, plan.value(node)));
        List<Op> ops = new ArrayList<>();
        Deque<Runnable> steps = new ArrayDeque<>();
        Set<Node> learning = new HashSet<>(inputLearns ? nodes.subList(0, 1) : List.of());
        Set<Matrix> read = new LinkedHashSet<>();
        for (int position = 1; position < nodes.size(); position++) {
            Node node = nodes.get(position);
            List<Value> inputs = node.inputs().stream().map(this::value).toList();
            boolean afterLearning = node.inputs().stream().anyMatch(learning::contains);
            Op op = node.layer() instanceof Layer.Each each
                    ? new EachOp(each.graph(), position, afterLearning, inputs.get(0), value(node), space)
                    : Ops.bind(node, position, afterLearning, inputs, value(node), space);
            ops.add(op);
            List<Matrix> own = space.takeKept();
            if (afterLearning || node.parameters().stream().anyMatch(space::learns)) {
                learning.add(node);
                read.addAll(own);
                Ops.readInBackward(node)
                        .forEach(source -> read.add(value(source).data()));
                steps.addFirst(op::backward);
                plan.firstWrittenBy(node).forEach(gradient -> steps.addFirst(gradient::clear));
            }
        }
        graph.outputs().values().forEach(output -> read.add(value(output).data()));
        kept = List.copyOf(read);
        input = value(nodes.get(0)).data();
        forward = ops.toArray(Op[]::new);
        backward = steps.toArray(Runnable[]::new);
        outputGradients = graph.outputs().values().stream()
                .map(output -> value(output).gradient())
                .toArray(Matrix[]::new);
    }

    /** The matrices that the backward pass reads as the forward pass left them, the outputs among them. */
    public List<Matrix> kept() {
        return kept;
    }

    public Value value(Node node) {
        return Objects.requireNonNull(values.get(node));
    }

    public void forward(float[] window) {
        input.copyFrom(window, 0);
        forward();
    }

    void forward() {
        for (Op op : forward) {
            op.forward();
        }
    }

    /** Call this, add the losses' gradients to the outputs, then call {@link #backward}. */
    public void clearOutputGradients() {
        for (Matrix gradient : outputGradients) {
            gradient.clear();
        }
    }

    public void backward() {
        for (Runnable step : backward) {
            step.run();
        }
    }
}
