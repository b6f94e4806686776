package org.sagaimu.cpu.internal.kernel;

/**
 * The matrices of a GRU, all {@code [time][...]}, and one step through them in plain loops. The gates are {@code [reset,
 * update, new]}, and the state before step {@code t} is row {@code t}.
 */
public record GruCell(
        int size,
        Matrix inputSums,
        Matrix hiddenSums,
        Matrix gates,
        Matrix states,
        Matrix inputGradient,
        Matrix hiddenGradient,
        Matrix stateGradients) {
    static final float FADED = 0x1p-60f;

    void forward(int t, Kernels kernels) {
        float[] gate = gates.data();
        float[] fromInput = inputSums.data();
        float[] fromHidden = hiddenSums.data();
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

    void backward(int t) {
        float[] gate = gates.data();
        float[] toInput = inputGradient.data();
        float[] toHidden = hiddenGradient.data();
        int reset = gates.row(t);
        int update = reset + size;
        int candidate = update + size;
        for (int i = 0; i < size; i++) {
            float r = gate[reset + i];
            float z = gate[update + i];
            float fresh = 2 * gate[candidate + i] - 1;
            float dState = stateGradients.get(t + 1, i);
            float dCandidate = flushed(dState * (1 - z) * (1 - fresh * fresh));
            toInput[reset + i] = dCandidate * hiddenSums.data()[candidate + i] * r * (1 - r);
            toInput[update + i] = flushed(dState * (states.get(t, i) - fresh) * z * (1 - z));
            toInput[candidate + i] = dCandidate;
            toHidden[reset + i] = toInput[reset + i];
            toHidden[update + i] = toInput[update + i];
            toHidden[candidate + i] = dCandidate * r;
            stateGradients.add(t, i, flushed(dState * z));
        }
    }

    /** A gradient fades as it goes back in time. Left to become subnormal, it would slow every product it enters. */
    public static float flushed(float gradient) {
        return Math.abs(gradient) < FADED ? 0 : gradient;
    }
}
