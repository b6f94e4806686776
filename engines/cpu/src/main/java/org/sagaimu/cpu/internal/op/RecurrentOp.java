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
    final Affine input;
    final Affine hidden;
    final Matrix gates;
    /** Row 0 is the state before the first step, and stays zero. */
    final Matrix states;

    final Matrix stateGradients;
    private final Value x;
    private final Value y;
    private final Matrix statesBefore;
    private final Matrix statesAfter;
    private final Matrix stateGradientsAfter;
    private final TransposeCache xByTime;
    private final Matrix byGate;

    /** One of the two contributions to the gates, with its parameters. */
    record Affine(
            Weight weight, float[] bias, Matrix weightGradient, float[] biasGradient, Matrix sums, Matrix gradient) {
        static Affine of(Parameter weight, Parameter bias, Matrix sums, int slot, Workspace space) {
            return new Affine(
                    space.weight(weight),
                    space.weight(bias).vector(),
                    space.gradient(weight),
                    space.gradient(bias).data(),
                    sums,
                    space.scratch(slot, sums.rows(), sums.columns()));
        }

        void startFromBias() {
            for (int t = 0; t < sums.rows(); t++) {
                System.arraycopy(bias, 0, sums.data(), sums.row(t), sums.columns());
            }
        }
    }

    RecurrentOp(List<Parameter> parameters, Value x, Value y, Workspace space) {
        this.x = x;
        this.y = y;
        kernels = space.kernels();
        size = y.features();
        int steps = y.steps();
        int width = parameters.get(2).size();
        // The backward pass needs the sums of the state, and not those of the input.
        input = Affine.of(parameters.get(0), parameters.get(2), space.scratch(5, steps, width), 1, space);
        hidden = Affine.of(parameters.get(1), parameters.get(3), kernels.allocate(steps, width), 2, space);
        gates = kernels.allocate(steps, width);
        states = kernels.allocate(steps + 1, size);
        statesBefore = states.sliceRows(0, steps);
        statesAfter = states.sliceRows(1, steps);
        stateGradients = space.scratch(3, steps + 1, size);
        stateGradientsAfter = stateGradients.sliceRows(1, steps);
        xByTime = space.byTime(x);
        byGate = space.scratch(4, width, steps);
    }

    /** From both sums at {@code t} to the state at {@code t + 1}. */
    abstract void forwardStep(int t);

    /** From the gradient of the state at {@code t + 1} to those of both sums at {@code t}. */
    abstract void backwardStep(int t);

    @Override
    public void forward() {
        input.startFromBias();
        hidden.startFromBias();
        kernels.addProduct(x.data(), input.weight.transposed(), input.sums);
        for (int t = 0; t < y.steps(); t++) {
            kernels.addRowProduct(states, t, hidden.weight.transposed(), hidden.sums, t);
            forwardStep(t);
        }
        kernels.transpose(statesAfter, y.data());
    }

    @Override
    public void backward() {
        kernels.transpose(y.gradient(), stateGradientsAfter);
        for (int t = y.steps() - 1; t >= 0; t--) {
            backwardStep(t);
            kernels.addRowProduct(hidden.gradient, t, hidden.weight.value(), stateGradients, t);
        }
        kernels.addProduct(hidden.gradient, statesBefore, hidden.weightGradient);
        kernels.transpose(hidden.gradient, byGate);
        kernels.addRowSums(byGate, hidden.biasGradient);
        kernels.addProduct(input.gradient, xByTime.of(x.data()), input.weightGradient);
        kernels.transpose(input.gradient, byGate);
        kernels.addRowSums(byGate, input.biasGradient);
        kernels.addProduct(input.weight.value(), byGate, x.gradient());
    }
}
