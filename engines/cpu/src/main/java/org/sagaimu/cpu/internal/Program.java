package org.sagaimu.cpu.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.cpu.internal.op.Op;
import org.sagaimu.cpu.internal.op.Ops;
import org.sagaimu.cpu.internal.op.Value;
import org.sagaimu.cpu.internal.op.Workspace;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Node;

/** A graph bound to one thread's buffers. */
final class Program {
    private final Map<Node, Value> values = new HashMap<>();
    private final Matrix input;
    private final Op[] forward;
    private final Runnable[] backward;
    private final Matrix[] outputGradients;

    Program(Graph graph, Set<String> frozen, Workspace space) {
        List<Node> nodes = graph.nodes();
        BufferPlan plan = new BufferPlan(graph, space.differentiates(), space.kernels());
        nodes.forEach(node -> values.put(node, plan.value(node)));
        List<Op> ops = new ArrayList<>();
        Deque<Runnable> steps = new ArrayDeque<>();
        Set<Node> learning = new HashSet<>();
        for (int position = 1; position < nodes.size(); position++) {
            Node node = nodes.get(position);
            Op op = Ops.bind(
                    node, position, node.inputs().stream().map(this::value).toList(), value(node), space);
            ops.add(op);
            if (node.inputs().stream().anyMatch(learning::contains)
                    || node.parameters().stream().anyMatch(parameter -> !frozen.contains(parameter.name()))) {
                learning.add(node);
                steps.addFirst(op::backward);
                plan.firstWrittenBy(node).forEach(gradient -> steps.addFirst(gradient::clear));
            }
        }
        input = value(nodes.get(0)).data();
        forward = ops.toArray(Op[]::new);
        backward = steps.toArray(Runnable[]::new);
        outputGradients = graph.outputs().values().stream()
                .map(output -> value(output).gradient())
                .toArray(Matrix[]::new);
    }

    Value value(Node node) {
        return Objects.requireNonNull(values.get(node));
    }

    void forward(float[] window) {
        input.copyFrom(window, 0);
        for (Op op : forward) {
            op.forward();
        }
    }

    /** Call this, add the losses' gradients to the outputs, then call {@link #backward}. */
    void clearOutputGradients() {
        for (Matrix gradient : outputGradients) {
            gradient.clear();
        }
    }

    void backward() {
        for (Runnable step : backward) {
            step.run();
        }
    }
}
