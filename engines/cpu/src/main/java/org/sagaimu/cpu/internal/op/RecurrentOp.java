package org.sagaimu.cpu.internal.op;

import java.util.List;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Parameter;

/**
 * What the GRU and the LSTM share. Steps depend on each other, so here the vectors run along the gates: everything is
 * {@code [time][gate][unit]}. All that does not depend on the previous step is one matrix product, outside the loop.
 */
abstract class RecurrentOp implements Op {
    final Kernels kernels;
    final int size;
    final Part input;
    final Part hidden;
    final Matrix gates;
    /** Row 0 is the state before the first step, and stays zero. */
    final Matrix states;

    final Matrix stateGradients;
    private final Value x;
    private final Value y;
    private final boolean inputLearns;

    private final Matrix statesBefore;
    private final Matrix statesAfter;
    private final Matrix stateGradientsAfter;
    private final Matrix byGate;

    /** One of the two contributions to the gates. */
    record Part(Affine affine, Matrix sums, Matrix gradient) {
        Weight weight() {
            return affine.weight();
        }
    }

    RecurrentOp(List<Parameter> parameters, boolean inputLearns, Value x, Value y, Workspace space) {
        this.inputLearns = inputLearns;
        this.x = x;
        this.y = y;
        kernels = space.kernels();
        size = y.features();
        int steps = y.steps();
        int width = parameters.get(2).size();
        // The backward pass needs the sums of the state, and not those of the input.
        input = new Part(
                Affine.of(parameters.get(0), parameters.get(2), space),
                space.scratch(5, steps, width),
                space.scratch(1, steps, width));
        hidden = new Part(
                Affine.of(parameters.get(1), parameters.get(3), space),
                space.kept(6, steps, width),
                space.scratch(2, steps, width));
        gates = space.kept(7, steps, width);
        states = space.keep(kernels.allocate(steps + 1, size));
        statesBefore = states.sliceRows(0, steps);
        statesAfter = states.sliceRows(1, steps);
        stateGradients = space.scratch(3, steps + 1, size);
        stateGradientsAfter = stateGradients.sliceRows(1, steps);

        byGate = space.scratch(4, width, steps);
    }

    /** From both sums at {@code t} to the state at {@code t + 1}. */
    abstract void forwardStep(int t);

    /** From the gradient of the state at {@code t + 1} to those of both sums at {@code t}. */
    abstract void backwardStep(int t);

    @Override
    public void forward() {
        input.affine.startFromBias(input.sums);
        hidden.affine.startFromBias(hidden.sums);
        kernels.addProduct(x.data(), input.weight().transposed(), input.sums);
        for (int t = 0; t < y.steps(); t++) {
            kernels.addRowProduct(states, t, hidden.weight().transposed(), hidden.sums, t);
            forwardStep(t);
        }
        kernels.transpose(statesAfter, y.data());
    }

    @Override
    public void backward() {
        kernels.transpose(y.gradient(), stateGradientsAfter);
        for (int t = y.steps() - 1; t >= 0; t--) {
            backwardStep(t);
            kernels.addRowProduct(hidden.gradient, t, hidden.weight().value(), stateGradients, t);
        }
        if (hidden.affine.learns()) {
            kernels.addColumnSums(hidden.gradient, hidden.affine.biasGradient());
            kernels.addProduct(
                    statesBefore,
                    hidden.gradient,
                    hidden.affine.weightGradient().sum(kernels));
        }
        if (input.affine.learns()) {
            input.affine.addGradients(x.data(), input.gradient);
        }
        if (inputLearns) {
            kernels.transpose(input.gradient, byGate);
            kernels.addProduct(input.weight().value(), byGate, x.gradient());
        }
    }
}
