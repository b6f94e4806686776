package org.sagaimu.cpu.internal.op;

import java.util.List;
import org.sagaimu.nn.internal.graph.Parameter;

/** The gates are {@code [reset, update, new]}. */
final class GruOp extends RecurrentOp {
    GruOp(List<Parameter> parameters, Value x, Value y, Workspace space) {
        super(parameters, x, y, space);
    }

    @Override
    void forwardStep(int t) {
        float[] gate = gates.data();
        float[] fromInput = input.sums().data();
        float[] fromHidden = hidden.sums().data();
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
    void backwardStep(int t) {
        float[] gate = gates.data();
        float[] toInput = input.gradient().data();
        float[] toHidden = hidden.gradient().data();
        int reset = gates.row(t);
        int update = reset + size;
        int candidate = update + size;
        for (int i = 0; i < size; i++) {
            float r = gate[reset + i];
            float z = gate[update + i];
            float fresh = 2 * gate[candidate + i] - 1;
            float dState = stateGradients.get(t + 1, i);
            float dCandidate = flushed(dState * (1 - z) * (1 - fresh * fresh));
            toInput[reset + i] = dCandidate * hidden.sums().data()[candidate + i] * r * (1 - r);
            toInput[update + i] = flushed(dState * (states.get(t, i) - fresh) * z * (1 - z));
            toInput[candidate + i] = dCandidate;
            toHidden[reset + i] = toInput[reset + i];
            toHidden[update + i] = toInput[update + i];
            toHidden[candidate + i] = dCandidate * r;
            stateGradients.add(t, i, flushed(dState * z));
        }
    }
}
