package org.sagaimu.nd4j.internal;

import java.util.Arrays;
import java.util.List;
import org.nd4j.autodiff.samediff.SDVariable;
import org.nd4j.autodiff.samediff.SameDiff;
import org.sagaimu.nn.internal.graph.Shape;

/** Recurrent layers, unrolled: SameDiff's own GRU resets the state before the product, and PyTorch's after it. */
record Recurrences(Layers layers) {
    SDVariable gru(Shape out, SDVariable x, List<SDVariable> parameters) {
        SameDiff sd = layers.sd();
        SDVariable[][] driven = driven(out, 3, x, parameters);
        SDVariable[] states = new SDVariable[out.steps()];
        SDVariable state = sd.zerosLike(driven[0][0]);
        for (int t = 0; t < states.length; t++) {
            SDVariable[] gates = recurrent(out, 3, state, parameters);
            SDVariable reset = sd.nn().sigmoid(driven[0][t].add(gates[0]));
            SDVariable update = sd.nn().sigmoid(driven[1][t].add(gates[1]));
            SDVariable candidate = sd.math().tanh(driven[2][t].add(reset.mul(gates[2])));
            state = candidate.add(update.mul(state.sub(candidate)));
            states[t] = state;
        }
        return layers.rows(sd.stack(1, states), out.features());
    }

    SDVariable lstm(Shape out, SDVariable x, List<SDVariable> parameters) {
        SameDiff sd = layers.sd();
        SDVariable[][] driven = driven(out, 4, x, parameters);
        SDVariable[] states = new SDVariable[out.steps()];
        SDVariable state = sd.zerosLike(driven[0][0]);
        SDVariable cell = state;
        for (int t = 0; t < states.length; t++) {
            SDVariable[] gates = recurrent(out, 4, state, parameters);
            SDVariable fresh =
                    sd.nn().sigmoid(driven[0][t].add(gates[0])).mul(sd.math().tanh(driven[2][t].add(gates[2])));
            cell = sd.nn().sigmoid(driven[1][t].add(gates[1])).mul(cell).add(fresh);
            state = sd.nn().sigmoid(driven[3][t].add(gates[3])).mul(sd.math().tanh(cell));
            states[t] = state;
        }
        return layers.rows(sd.stack(1, states), out.features());
    }

    /** What the input adds, {@code [gate][time]}. */
    private SDVariable[][] driven(Shape out, int gates, SDVariable x, List<SDVariable> parameters) {
        SameDiff sd = layers.sd();
        SDVariable all = sd.reshape(
                layers.linear(x, parameters.get(0), parameters.get(2)), -1, out.steps(), gates, out.features());
        return Arrays.stream(sd.unstack(all, 2, gates))
                .map(gate -> sd.unstack(gate, 1, out.steps()))
                .toArray(SDVariable[][]::new);
    }

    /** What the state adds, by gate. */
    private SDVariable[] recurrent(Shape out, int gates, SDVariable state, List<SDVariable> parameters) {
        SDVariable all = layers.linear(state, parameters.get(1), parameters.get(3));
        return layers.sd().unstack(layers.sd().reshape(all, -1, gates, out.features()), 1, gates);
    }
}
