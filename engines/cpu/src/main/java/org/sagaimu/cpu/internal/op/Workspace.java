package org.sagaimu.cpu.internal.op;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Parameter;

/** What one thread's ops share: kernels, the current example, gradients of parameters and scratch matrices. */
public final class Workspace {
    private record Slot(int number, int rows, int columns) {}

    private final Kernels kernels;
    private Example example;
    private final Map<String, Weight> weights;
    private final Map<String, Gradient> gradients = new HashMap<>();
    private final Map<Slot, Matrix> scratch = new HashMap<>();

    private final List<Matrix> kept = new ArrayList<>();
    private final Map<Object, Matrix> shared = new HashMap<>();
    private final boolean differentiates;
    private final Set<String> frozen;
    private boolean training;
    private int scope;

    public Workspace(
            Kernels kernels, Example example, Map<String, Weight> weights, Set<String> frozen, boolean differentiates) {
        this.frozen = frozen;
        this.kernels = kernels;
        this.example = example;
        this.weights = weights;
        this.differentiates = differentiates;
    }

    public Kernels kernels() {
        return kernels;
    }

    public Example example() {
        return example;
    }

    public void setExample(Example example) {
        this.example = example;
    }

    public boolean differentiates() {
        return differentiates;
    }

    boolean training() {
        return training;
    }

    public void setTraining(boolean training) {
        this.training = training;
    }

    public boolean learns(Parameter parameter) {
        return !frozen.contains(parameter.name());
    }

    /** The nodes that the backward pass reaches: those with a parameter that learns, and all after them. */
    Set<Node> learning(Graph graph, boolean inputLearns) {
        Set<Node> learning = new HashSet<>(inputLearns ? graph.nodes().subList(0, 1) : List.of());
        for (Node node : graph.nodes()) {
            if (node.inputs().stream().anyMatch(learning::contains)
                    || node.parameters().stream().anyMatch(this::learns)) {
                learning.add(node);
            }
        }
        return learning;
    }

    /** See {@link Example#scope}. */
    int scope() {
        return scope;
    }

    void setScope(int scope) {
        this.scope = scope;
    }

    Weight weight(Parameter parameter) {
        return Objects.requireNonNull(weights.get(parameter.name()));
    }

    public Gradient gradient(Parameter parameter) {
        Gradient gradient = gradients.get(parameter.name());
        if (gradient == null) {
            gradient = new Gradient(weight(parameter), kernels);
            gradients.put(parameter.name(), gradient);
        }
        return gradient;
    }

    /** A matrix that lasts for one call of an op. Sharing these keeps them in cache; one op's numbers must differ. */
    Matrix scratch(int number, int rows, int columns) {
        return scratch.computeIfAbsent(new Slot(number, rows, columns), slot -> kernels.allocate(rows, columns));
    }

    /** A matrix that is made once for all the ops that ask with an equal key. */
    Matrix shared(Object key, Supplier<Matrix> make) {
        return shared.computeIfAbsent(key, absent -> make.get());
    }

    /** A matrix that lasts from an op's forward pass to its backward pass, if there will be one. */
    Matrix kept(int number, int rows, int columns) {
        return differentiates ? keep(kernels.allocate(rows, columns)) : scratch(number, rows, columns);
    }

    float[] keptVector(int size) {
        return keep(Matrix.ofRow(new float[size])).data();
    }

    /** Declares that the op being bound reads this matrix in its backward pass, as its forward pass left it. */
    Matrix keep(Matrix matrix) {
        kept.add(matrix);
        return matrix;
    }

    /** What was declared since the last call. */
    List<Matrix> takeKept() {
        List<Matrix> taken = List.copyOf(kept);
        kept.clear();
        return taken;
    }
}
