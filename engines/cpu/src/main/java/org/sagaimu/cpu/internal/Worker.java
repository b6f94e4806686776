package org.sagaimu.cpu.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.cpu.internal.op.CoupledLoss;
import org.sagaimu.cpu.internal.op.ExampleLosses;
import org.sagaimu.cpu.internal.op.Program;
import org.sagaimu.cpu.internal.op.Value;
import org.sagaimu.cpu.internal.op.Weight;
import org.sagaimu.cpu.internal.op.Workspace;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Shape;

/**
 * One thread's share of a session: it runs the forward pass, the losses and the backward pass of one example at a time.
 * An example waits for its backward pass in a numbered slot, which is allocated when it is first used.
 */
final class Worker {
    private record Slot(Example example, Program program) {}

    private record Output(Term term, Node node, float[] y, float[] dy, Matrix gradient) {}

    private record Learned(Weight layout, Matrix gradient, int offset) {}

    private final Graph graph;
    private final List<Term> terms;
    private final Workspace space;
    private final List<Slot> slots = new ArrayList<>();
    private final Output[] outputs;
    private final Learned[] learned;

    Worker(Graph graph, List<Term> terms, Set<String> frozen, Map<String, Weight> weights, Kernels kernels) {
        this.graph = graph;
        this.terms = terms;
        space = new Workspace(kernels, new Example(graph, terms), weights, frozen, !terms.isEmpty());
        slots.add(new Slot(space.example(), new Program(graph, space)));
        outputs = terms.stream()
                .map(term -> output(term, graph.output(term.output())))
                .toArray(Output[]::new);
        learned = graph.parameters().stream()
                .filter(space::learns)
                .map(parameter -> new Learned(
                        Objects.requireNonNull(weights.get(parameter.name())),
                        space.gradient(parameter),
                        graph.offset(parameter)))
                .toArray(Learned[]::new);
    }

    private Output output(Term term, Node node) {
        Shape shape = node.shape();
        Matrix gradient = space.kernels().allocate(shape.features(), shape.steps());
        return new Output(term, node, new float[shape.size()], new float[shape.size()], gradient);
    }

    void forward(Batch batch, int index, boolean training, int slot) {
        if (slot == slots.size()) {
            slots.add(new Slot(new Example(graph, terms), slots.get(0).program.forAnotherExample()));
        }
        Example example = slots.get(slot).example;
        batch.fill(index, example);
        space.setExample(example);
        space.setTraining(training);
        slots.get(slot).program.forward(example.input());
    }

    void read(Node node, int slot, float[] into) {
        slots.get(slot).program.value(node).data().copyTo(into, 0);
    }

    /** Gives the outputs and targets of the example in a slot to the losses that span the batch. */
    void report(int index, int slot, @Nullable CoupledLoss[] coupled) {
        for (int term = 0; term < coupled.length; term++) {
            CoupledLoss shared = coupled[term];
            if (shared != null) {
                read(outputs[term].node, slot, shared.outputs()[index]);
                shared.setTarget(index, slots.get(slot).example.target(term));
            }
        }
    }

    /**
     * Adds the gradient of the example in a slot to this worker's sum, and returns its own losses.
     *
     * @param coupled by term, the evaluated losses that span the batch
     */
    double backward(int index, int slot, @Nullable CoupledLoss[] coupled) {
        Example example = slots.get(slot).example;
        Program program = slots.get(slot).program;
        program.clearOutputGradients();
        double loss = 0;
        for (int term = 0; term < outputs.length; term++) {
            Output output = outputs[term];
            Value value = program.value(output.node);
            float weight = (float) output.term.weight();
            CoupledLoss shared = coupled[term];
            if (shared != null) {
                shared.gradient(index, output.dy);
            } else {
                value.data().copyTo(output.y, 0);
                loss += weight
                        * ExampleLosses.evaluate(
                                output.term.loss(), output.y, example.target(term), example.weight(term), output.dy);
            }
            for (int i = 0; i < output.dy.length; i++) {
                output.dy[i] *= weight;
            }
            output.gradient.copyFrom(output.dy, 0);
            space.kernels().add(value.gradient(), output.gradient, value.gradient());
        }
        program.backward();
        return loss;
    }

    /** Moves the sum of gradients into a flat buffer and starts a new sum. */
    void drain(float[] into) {
        for (Learned parameter : learned) {
            parameter.layout.store(parameter.gradient, into, parameter.offset);
            parameter.gradient.clear();
        }
    }
}
