package org.sagaimu.cpu.internal;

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

/** One thread's share of a session: it runs the forward pass, the losses and the backward pass of one example at a time. */
final class Worker {
    private record Output(Term term, Value value, float[] y, float[] dy, Matrix gradient) {}

    private record Learned(Weight layout, Matrix gradient, int offset) {}

    private final Workspace space;
    private final Program program;
    private final Output[] outputs;
    private final Learned[] learned;

    Worker(Graph graph, List<Term> terms, Set<String> frozen, Map<String, Weight> weights, Kernels kernels) {
        space = new Workspace(kernels, new Example(graph, terms), weights, frozen, !terms.isEmpty());
        program = new Program(graph, space);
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
        return new Output(term, program.value(node), new float[shape.size()], new float[shape.size()], gradient);
    }

    void forward(Batch batch, int index, boolean training) {
        batch.fill(index, space.example());
        space.setTraining(training);
        program.forward(space.example().input());
    }

    void read(Node node, float[] into) {
        program.value(node).data().copyTo(into, 0);
    }

    /**
     * Adds the current example's gradient to this worker's sum, and returns its own losses.
     *
     * @param coupled by term, the evaluated losses that span the batch
     */
    double backward(int index, @Nullable CoupledLoss[] coupled) {
        Example example = space.example();
        program.clearOutputGradients();
        double loss = 0;
        for (int term = 0; term < outputs.length; term++) {
            Output output = outputs[term];
            float weight = (float) output.term.weight();
            CoupledLoss shared = coupled[term];
            if (shared != null) {
                shared.gradient(index, output.dy);
            } else {
                output.value.data().copyTo(output.y, 0);
                loss += weight
                        * ExampleLosses.evaluate(
                                output.term.loss(), output.y, example.target(term), example.weight(term), output.dy);
            }
            for (int i = 0; i < output.dy.length; i++) {
                output.dy[i] *= weight;
            }
            output.gradient.copyFrom(output.dy, 0);
            space.kernels().add(output.value.gradient(), output.gradient, output.value.gradient());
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
