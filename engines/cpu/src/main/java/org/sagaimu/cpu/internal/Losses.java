package org.sagaimu.cpu.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.cpu.internal.op.CoupledLoss;
import org.sagaimu.cpu.internal.op.ExampleLosses;
import org.sagaimu.cpu.internal.op.Value;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Shape;

/** Some terms of the loss, bound to one example's outputs. */
final class Losses {
    private record Output(int number, Term term, Value value, float[] y, float[] dy, Matrix gradient) {}

    private final Output[] outputs;
    private final Kernels kernels;

    /** Takes the terms whose output {@code belongs} here. */
    Losses(Graph graph, List<Term> terms, Predicate<Node> belongs, Function<Node, Value> values, Kernels kernels) {
        this.kernels = kernels;
        List<Output> own = new ArrayList<>();
        for (int number = 0; number < terms.size(); number++) {
            Node node = graph.output(terms.get(number).output());
            if (belongs.test(node)) {
                Shape shape = node.shape();
                own.add(new Output(
                        number,
                        terms.get(number),
                        values.apply(node),
                        new float[shape.size()],
                        new float[shape.size()],
                        kernels.allocate(shape.features(), shape.steps())));
            }
        }
        outputs = own.toArray(Output[]::new);
    }

    /** Whether a term costs this example anything. A squared error whose weights are all zero does not. */
    static boolean counts(Term term, float[] weights) {
        if (!(term.loss() instanceof Loss.SquaredError)) {
            return true;
        }
        for (float weight : weights) {
            if (weight != 0) {
                return true;
            }
        }
        return false;
    }

    /** Gives the example's outputs and targets to the losses that span the batch. */
    void report(Example example, int index, @Nullable CoupledLoss[] coupled) {
        for (Output output : outputs) {
            CoupledLoss shared = coupled[output.number];
            if (shared != null) {
                output.value.data().copyTo(shared.outputs()[index], 0);
                shared.setTarget(index, example.target(output.number));
            }
        }
    }

    /**
     * Adds the gradients of the batch's mean loss to the outputs, and returns the losses that are this example's alone.
     *
     * @param coupled by term, the evaluated losses that span the batch
     */
    double backward(Example example, int index, int batchSize, @Nullable CoupledLoss[] coupled) {
        double loss = 0;
        for (Output output : outputs) {
            Term term = output.term;
            float[] weights = example.weight(output.number);
            CoupledLoss shared = coupled[output.number];
            if (shared != null) {
                shared.gradient(index, output.dy);
            } else if (counts(term, weights)) {
                output.value.data().copyTo(output.y, 0);
                loss += term.weight()
                        * ExampleLosses.evaluate(
                                term.loss(), output.y, example.target(output.number), weights, output.dy);
            } else {
                continue;
            }
            output.gradient.copyFrom(output.dy, 0);
            kernels.addScaled(output.gradient, (float) (term.weight() / batchSize), output.value.gradient());
        }
        return loss;
    }
}
