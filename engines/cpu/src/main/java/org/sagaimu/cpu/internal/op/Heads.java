package org.sagaimu.cpu.internal.op;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Parameter;

/**
 * The heads of a {@link Partition}, bound to buffers for a block of examples, {@code [example][feature]}. A linear layer is one
 * product for the block. Any other layer has an op for each example, on that example's row. One thread runs them at a time, but
 * several may hand examples in and out.
 */
public final class Heads {
    /** The most examples in a block. */
    public static final int BLOCK = 16;

    private final Workspace space;
    private final Node[] crossing;
    private final Set<Node> learning;
    private final Map<Node, Value> blocks = new HashMap<>();
    private final Map<Node, Value[]> rows = new HashMap<>();
    private final Example[] examples = new Example[BLOCK];
    private final List<BlockLinearOp> linear = new ArrayList<>();
    private final Op[] forward;
    private final Op[] backward;
    private final Matrix[] gradients;
    private int count;

    /** The workspace must be this block's own. */
    public Heads(Partition partition, Workspace space) {
        this.space = space;
        Graph graph = partition.graph();
        crossing = partition.crossing().toArray(Node[]::new);
        learning = space.learning(graph, false);
        partition.crossing().forEach(this::allocate);
        List<Op> ops = new ArrayList<>();
        Deque<Op> reversed = new ArrayDeque<>();
        for (Node node : partition.heads()) {
            allocate(node);
            Op op = bind(node, graph.nodes().indexOf(node));
            ops.add(op);
            if (learning.contains(node)) {
                reversed.addFirst(op);
            }
        }
        forward = ops.toArray(Op[]::new);
        backward = reversed.toArray(Op[]::new);
        gradients = learning.stream()
                .filter(blocks::containsKey)
                .map(node -> block(node).gradient())
                .toArray(Matrix[]::new);
    }

    private void allocate(Node node) {
        int features = node.shape().features();
        // A single column would have no padding, and a kernel on one example would spoil the next.
        Supplier<Matrix> padded =
                () -> space.kernels().allocate(BLOCK, Math.max(2, features)).sliceColumns(0, features);
        Value block = new Value(padded.get(), padded.get());
        blocks.put(node, block);
        rows.put(
                node,
                IntStream.range(0, BLOCK)
                        .mapToObj(row -> new Value(
                                block.data().rowAsColumn(row), block.gradient().rowAsColumn(row)))
                        .toArray(Value[]::new));
    }

    private Op bind(Node node, int position) {
        boolean inputLearns = node.inputs().stream().anyMatch(learning::contains);
        if (node.layer() instanceof Layer.Linear) {
            BlockLinearOp op = new BlockLinearOp(
                    node.parameters(), inputLearns, block(node.inputs().get(0)), block(node), () -> count, space);
            linear.add(op);
            return op;
        }
        return new PerExample(IntStream.range(0, BLOCK)
                .mapToObj(row -> Ops.bind(
                        node,
                        position,
                        inputLearns,
                        node.inputs().stream().map(input -> value(input, row)).toList(),
                        value(node, row),
                        space))
                .toArray(Op[]::new));
    }

    private Value block(Node node) {
        return Objects.requireNonNull(blocks.get(node));
    }

    /** One example's vector. */
    public Value value(Node node, int row) {
        return Objects.requireNonNull(rows.get(node))[row];
    }

    /** Takes the example whose forward pass the trunk has just run. */
    public void takeFrom(Program trunk, Example example, int row) {
        examples[row] = example;
        for (Node node : crossing) {
            trunk.value(node).data().copyAllTo(value(node, row).data());
        }
    }

    /** Runs the first {@code size} examples. */
    public void forward(int size, boolean training) {
        count = size;
        space.setTraining(training);
        for (Op op : forward) {
            op.forward();
        }
    }

    /** Call this, add the losses' gradients to the outputs, then call {@link #backward}. */
    public void clearGradients() {
        for (Matrix gradient : gradients) {
            gradient.clear();
        }
    }

    public void backward() {
        for (Op op : backward) {
            op.backward();
        }
    }

    /** Adds an example's gradients to the outputs of the trunk. */
    public void giveTo(Program trunk, int row, Kernels kernels) {
        for (Node node : crossing) {
            if (learning.contains(node)) {
                Matrix gradient = trunk.value(node).gradient();
                kernels.add(gradient, value(node, row).gradient(), gradient);
            }
        }
    }

    /** Adds this block's share of a parameter's gradient, after the backward pass. Threads may take a parameter each. */
    public void addGradient(Parameter parameter, Matrix sum, Kernels kernels) {
        for (BlockLinearOp op : linear) {
            op.addGradient(parameter, sum, kernels);
        }
    }

    private final class PerExample implements Op {
        private final Op[] ops;

        PerExample(Op[] ops) {
            this.ops = ops;
        }

        @Override
        public void forward() {
            for (int row = 0; row < count; row++) {
                space.setExample(examples[row]);
                ops[row].forward();
            }
        }

        @Override
        public void backward() {
            for (int row = 0; row < count; row++) {
                ops[row].backward();
            }
        }
    }
}
