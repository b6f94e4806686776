package org.sagaimu.cpu.internal.op;

import java.util.Arrays;
import java.util.List;
import org.sagaimu.cpu.internal.kernel.GruCell;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Parameter;

/** The gates are {@code [input, forget, cell, output]}. Each tanh is kept as {@code sigmoid(2 a)}. */
final class LstmOp extends RecurrentOp {
    private final Matrix cells;
    private final Matrix squashedCells;
    private final float[] cellGradient;

    LstmOp(List<Parameter> parameters, boolean inputLearns, Value x, Value y, Workspace space) {
        super(parameters, inputLearns, x, y, space);
        cells = space.keep(kernels.allocate(y.steps() + 1, size));
        squashedCells = space.kept(8, y.steps(), size);
        cellGradient = new float[size];
    }

    @Override
    void forwardStep(int t) {
        float[] gate = gates.data();
        int first = gates.row(t);
        for (int i = first; i < first + 4 * size; i++) {
            gate[i] = input.sums().data()[i] + hidden.sums().data()[i];
        }
        for (int i = first + 2 * size; i < first + 3 * size; i++) {
            gate[i] *= 2;
        }
        kernels.sigmoid(gate, first, 4 * size);
        for (int i = 0; i < size; i++) {
            float cell =
                    gate[first + size + i] * cells.get(t, i) + gate[first + i] * (2 * gate[first + 2 * size + i] - 1);
            cells.set(t + 1, i, cell);
            squashedCells.set(t, i, 2 * cell);
        }
        kernels.sigmoid(squashedCells.data(), squashedCells.row(t), size);
        for (int i = 0; i < size; i++) {
            states.set(t + 1, i, gate[first + 3 * size + i] * (2 * squashedCells.get(t, i) - 1));
        }
    }

    @Override
    public void backward() {
        Arrays.fill(cellGradient, 0);
        super.backward();
    }

    @Override
    void backwardStep(int t) {
        float[] gate = gates.data();
        float[] to = input.gradient().data();
        int first = gates.row(t);
        for (int i = 0; i < size; i++) {
            float in = gate[first + i];
            float forget = gate[first + size + i];
            float fresh = 2 * gate[first + 2 * size + i] - 1;
            float out = gate[first + 3 * size + i];
            float squashed = 2 * squashedCells.get(t, i) - 1;
            float dState = GruCell.flushed(stateGradients.get(t + 1, i));
            float dCell = GruCell.flushed(cellGradient[i] + dState * out * (1 - squashed * squashed));
            to[first + i] = dCell * fresh * in * (1 - in);
            to[first + size + i] = dCell * cells.get(t, i) * forget * (1 - forget);
            to[first + 2 * size + i] = dCell * in * (1 - fresh * fresh);
            to[first + 3 * size + i] = dState * squashed * out * (1 - out);
            cellGradient[i] = dCell * forget;
        }
        System.arraycopy(to, first, hidden.gradient().data(), first, 4 * size);
    }
}
