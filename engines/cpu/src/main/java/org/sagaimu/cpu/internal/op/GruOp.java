package org.sagaimu.cpu.internal.op;

import java.util.List;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Parameter;

/**
 * Steps depend on each other, so here the vectors run along the gates: everything is {@code [time][reset, update,
 * new]}. All that does not depend on the previous step is one matrix product, outside the loop over time.
 */
final class GruOp implements Op {
    private final Kernels kernels;
    private final Value x;
    private final Value y;
    private final int size;
    private final Affine input;
    private final Affine hidden;
    private final Matrix gates;
    private final Matrix states;
    private final Matrix statesBefore;
    private final Matrix statesAfter;
    private final Matrix stateGradients;
    private final Matrix stateGradientsAfter;
    private final Matrix xByTime;
    private final Matrix byGate;

    /** One of the two contributions to the gates, with its parameters. */
    private record Affine(
            Weight weight, float[] bias, Matrix weightGradient, float[] biasGradient, Matrix sums, Matrix gradient) {
        static Affine of(Parameter weight, Parameter bias, int steps, int slot, Workspace space) {
            return new Affine(
                    space.weight(weight),
                    space.weight(bias).vector(),
                    space.gradient(weight),
                    space.gradient(bias).data(),
                    space.kernels().allocate(steps, bias.size()),
                    space.scratch(slot, steps, bias.size()));
        }

        void startFromBias() {
            for (int t = 0; t < sums.rows(); t++) {
                System.arraycopy(bias, 0, sums.data(), sums.row(t), sums.columns());
            }
        }
    }

    GruOp(List<Parameter> parameters, Value x, Value y, Workspace space) {
        this.x = x;
        this.y = y;
        kernels = space.kernels();
        size = y.features();
        int steps = y.steps();
        input = Affine.of(parameters.get(0), parameters.get(2), steps, 1, space);
        hidden = Affine.of(parameters.get(1), parameters.get(3), steps, 2, space);
        gates = kernels.allocate(steps, 3 * size);
        // Row 0 is the state before the first step, and stays zero.
        states = kernels.allocate(steps + 1, size);
        statesBefore = states.sliceRows(0, steps);
        statesAfter = states.sliceRows(1, steps);
        stateGradients = space.scratch(3, steps + 1, size);
        stateGradientsAfter = stateGradients.sliceRows(1, steps);
        xByTime = space.scratch(0, steps, x.features());
        byGate = space.scratch(4, 3 * size, steps);
    }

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

    private void forwardStep(int t) {
        float[] gate = gates.data();
        float[] fromInput = input.sums.data();
        float[] fromHidden = hidden.sums.data();
        int reset = gates.row(t);
        int update = reset + size;
        int candidate = update + size;
        for (int i = reset; i < candidate; i++) {
            gate[i] = fromInput[i] + fromHidden[i];
        }
        kernels.sigmoid(gate, reset, 2 * size);
        // tanh(a) = 2 * sigmoid(2 * a) - 1
        for (int i = 0; i < size; i++) {
            gate[candidate + i] = 2 * (fromInput[candidate + i] + gate[reset + i] * fromHidden[candidate + i]);
        }
        kernels.sigmoid(gate, candidate, size);
        float[] state = states.data();
        int before = states.row(t);
        int after = states.row(t + 1);
        for (int i = 0; i < size; i++) {
            float fresh = 2 * gate[candidate + i] - 1;
            state[after + i] = fresh + gate[update + i] * (state[before + i] - fresh);
        }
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
        kernels.transpose(x.data(), xByTime);
        kernels.addProduct(input.gradient, xByTime, input.weightGradient);
        kernels.transpose(input.gradient, byGate);
        kernels.addRowSums(byGate, input.biasGradient);
        kernels.addProduct(input.weight.value(), byGate, x.gradient());
    }

    private void backwardStep(int t) {
        float[] gate = gates.data();
        float[] toInput = input.gradient.data();
        float[] toHidden = hidden.gradient.data();
        int reset = gates.row(t);
        int update = reset + size;
        int candidate = update + size;
        for (int i = 0; i < size; i++) {
            float r = gate[reset + i];
            float z = gate[update + i];
            float fresh = 2 * gate[candidate + i] - 1;
            float dState = stateGradients.get(t + 1, i);
            float dCandidate = flushed(dState * (1 - z) * (1 - fresh * fresh));
            toInput[reset + i] = dCandidate * hidden.sums.data()[candidate + i] * r * (1 - r);
            toInput[update + i] = flushed(dState * (states.get(t, i) - fresh) * z * (1 - z));
            toInput[candidate + i] = dCandidate;
            toHidden[reset + i] = toInput[reset + i];
            toHidden[update + i] = toInput[update + i];
            toHidden[candidate + i] = dCandidate * r;
            stateGradients.add(t, i, flushed(dState * z));
        }
    }

    /** A gradient fades as it goes back in time. Left to become subnormal, it would slow every product it enters. */
    private static float flushed(float gradient) {
        return Math.abs(gradient) < 0x1p-60f ? 0 : gradient;
    }
}
