package org.sagaimu.cpu.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.cpu.internal.op.CoupledLoss;
import org.sagaimu.cpu.internal.op.ExampleLosses;
import org.sagaimu.cpu.internal.op.Gradient;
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
    /** An example and its activations, which wait for their backward pass. */
    record Paused(Example example, float[] activations) {}

    private record Output(Term term, Value value, float[] y, float[] dy, Matrix gradient) {}

    private final Graph graph;
    private final List<Term> terms;
    private final Example own;
    private final Workspace space;
    private final Program program;
    private final Matrix[] kept;
    private final Output[] outputs;
    private final Gradient[] gradients;

    Worker(Graph graph, List<Term> terms, Set<String> frozen, Map<String, Weight> weights, Kernels kernels) {
        this.graph = graph;
        this.terms = terms;
        own = new Example(graph, terms);
        space = new Workspace(kernels, own, weights, frozen, !terms.isEmpty());
        program = new Program(graph, space);
        kept = program.kept().toArray(Matrix[]::new);
        outputs = terms.stream()
                .map(term -> output(term, graph.output(term.output())))
                .toArray(Output[]::new);
        gradients = graph.parameters().stream()
                .filter(space::learns)
                .map(space::gradient)
                .toArray(Gradient[]::new);
    }

    private Output output(Term term, Node node) {
        Shape shape = node.shape();
        Matrix gradient = space.kernels().allocate(shape.features(), shape.steps());
        return new Output(term, program.value(node), new float[shape.size()], new float[shape.size()], gradient);
    }

    Kernels kernels() {
        return space.kernels();
    }

    void forward(Batch batch, int index, boolean training) {
        forward(batch, index, training, own);
    }

    private void forward(Batch batch, int index, boolean training, Example example) {
        batch.fill(index, example);
        space.setExample(example);
        space.setTraining(training);
        program.forward(example.input());
    }

    Paused allocatePaused() {
        return new Paused(
                new Example(graph, terms),
                new float[Arrays.stream(kept).mapToInt(Matrix::span).sum()]);
    }

    /** Copies the activations out, so that every example is computed in the same buffers, which stay in cache. */
    void forwardAndPause(Batch batch, int index, Paused into) {
        forward(batch, index, /* training= */ true, into.example);
        int at = 0;
        for (Matrix matrix : kept) {
            System.arraycopy(matrix.data(), matrix.offset(), into.activations, at, matrix.span());
            at += matrix.span();
        }
    }

    /** Makes an example that any worker paused the current one. */
    void resume(Paused paused) {
        space.setExample(paused.example);
        int at = 0;
        for (Matrix matrix : kept) {
            System.arraycopy(paused.activations, at, matrix.data(), matrix.offset(), matrix.span());
            at += matrix.span();
        }
    }

    void read(Node node, float[] into) {
        program.value(node).data().copyTo(into, 0);
    }

    /** Gives the current example's outputs and targets to the losses that span the batch. */
    void report(int index, @Nullable CoupledLoss[] coupled) {
        for (int term = 0; term < coupled.length; term++) {
            CoupledLoss shared = coupled[term];
            if (shared != null) {
                outputs[term].value.data().copyTo(shared.outputs()[index], 0);
                shared.setTarget(index, space.example().target(term));
            }
        }
    }

    /**
     * Adds the gradient of the current example to this worker's sum, and returns its own losses.
     *
     * @param coupled by term, the evaluated losses that span the batch
     */
    double backward(int index, @Nullable CoupledLoss[] coupled) {
        Example example = space.example();
        program.clearOutputGradients();
        double loss = 0;
        for (int term = 0; term < outputs.length; term++) {
            Output output = outputs[term];
            Value value = output.value;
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

    /** Moves the sums of gradients out, one for each parameter that learns, and starts new sums. */
    void drain(Gradient[] into) {
        for (int i = 0; i < gradients.length; i++) {
            gradients[i].moveTo(into[i], space.kernels());
        }
    }
}
