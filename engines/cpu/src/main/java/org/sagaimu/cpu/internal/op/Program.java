package org.sagaimu.cpu.internal.op;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;

/** The layers that some outputs of a graph need, bound to one thread's buffers. */
public final class Program {
    /**
     * One node's work.
     *
     * @param feeds the numbers of the outputs that depend on it
     * @param firstWritten the gradients to clear before its backward pass
     */
    private record Step(Op op, BitSet feeds, Matrix[] firstWritten) {}

    private final Map<Node, Value> values = new HashMap<>();
    private final List<Matrix> kept;
    private final Matrix input;
    private final Step[] forward;
    private final Step[] backward;
    private final Matrix[] outputGradients;

    public Program(Graph graph, List<Node> outputs, Workspace space) {
        this(graph, new BufferPlan(graph, outputs, space), false, space);
    }

    /** With {@code inputLearns}, the backward pass reaches the input, as in a graph that is nested after learned layers. */
    Program(Graph graph, BufferPlan plan, boolean inputLearns, Workspace space) {
        List<Node> nodes = plan.nodes();
        nodes.forEach(node -> values.put(node, plan.value(node)));
        List<Step> steps = new ArrayList<>();
        Deque<Step> reversed = new ArrayDeque<>();
        Set<Node> learning = space.learning(graph, inputLearns);
        Set<Matrix> read = new LinkedHashSet<>();
        for (Node node : nodes.subList(1, nodes.size())) {
            int position = graph.nodes().indexOf(node);
            List<Value> inputs = node.inputs().stream().map(this::value).toList();
            boolean afterLearning = node.inputs().stream().anyMatch(learning::contains);
            Op op = node.layer() instanceof Layer.Each each
                    ? new EachOp(each.graph(), position, afterLearning, inputs.get(0), value(node), space)
                    : Ops.bind(node, position, afterLearning, inputs, value(node), space);
            Step step = new Step(op, plan.feeds(node), plan.firstWrittenBy(node).toArray(Matrix[]::new));
            steps.add(step);
            List<Matrix> own = space.takeKept();
            if (learning.contains(node)) {
                read.addAll(own);
                Ops.readInBackward(node, space::learns)
                        .forEach(source -> read.add(value(source).data()));
                reversed.addFirst(step);
            }
        }
        kept = List.copyOf(read);
        input = value(nodes.get(0)).data();
        forward = steps.toArray(Step[]::new);
        backward = reversed.toArray(Step[]::new);
        outputGradients =
                plan.outputs().stream().map(output -> value(output).gradient()).toArray(Matrix[]::new);
    }

    /** The matrices that the backward pass reads as the forward pass left them. */
    public List<Matrix> kept() {
        return kept;
    }

    public Value value(Node node) {
        return Objects.requireNonNull(values.get(node));
    }

    /** Where the window goes before the forward pass. */
    public Matrix input() {
        return input;
    }

    /** Computes the outputs whose numbers are {@code wanted}, and skips the layers that only the others need. */
    public void forward(BitSet wanted) {
        for (Step step : forward) {
            if (step.feeds.intersects(wanted)) {
                step.op.forward();
            }
        }
    }

    /** Call this, add the losses' gradients to the outputs, then call {@link #backward}. */
    public void clearOutputGradients() {
        for (Matrix gradient : outputGradients) {
            gradient.clear();
        }
    }

    /** Takes the outputs that the forward pass was asked for. */
    public void backward(BitSet wanted) {
        for (Step step : backward) {
            for (Matrix gradient : step.firstWritten) {
                gradient.clear();
            }
            if (step.feeds.intersects(wanted)) {
                step.op.backward();
            }
        }
    }
}
