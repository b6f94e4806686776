package org.sagaimu.cpu.internal.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.sagaimu.cpu.internal.kernel.Lanes.LANES;
import static org.sagaimu.cpu.internal.kernel.Lanes.SPECIES;

import jdk.incubator.vector.FloatVector;

/**
 * The steps of a {@link GruCell} in vectors. The backward step needs a gate that is a whole number of them. Each loop is a method of its own,
 * because Java 17 boxes the vectors of one that it finds too large.
 */
final class VectorGru {
    private static final FloatVector ONE = FloatVector.broadcast(SPECIES, 1);
    private static final FloatVector ZERO = FloatVector.zero(SPECIES);
    private static final FloatVector FADED = FloatVector.broadcast(SPECIES, GruCell.FADED);

    private VectorGru() {}

    /** A gate's last vector may run into the next gate, which is written after it. */
    static void forward(GruCell cell, int t) {
        int size = cell.size();
        int reset = cell.gates().row(t);
        float[] gate = cell.gates().data();
        for (int i = reset; i < reset + 2 * size; i += LANES) {
            fromArray(SPECIES, cell.inputSums().data(), i)
                    .add(fromArray(SPECIES, cell.hiddenSums().data(), i))
                    .intoArray(gate, i);
        }
        VectorExponentials.sigmoid(gate, reset, 2 * size);
        candidateSums(cell, reset);
        VectorExponentials.sigmoid(gate, reset + 2 * size, size);
        nextState(cell, t);
    }

    private static void candidateSums(GruCell cell, int reset) {
        for (int i = reset; i < reset + cell.size(); i += LANES) {
            int candidate = i + 2 * cell.size();
            FloatVector sum = fromArray(SPECIES, cell.gates().data(), i)
                    .fma(
                            fromArray(SPECIES, cell.hiddenSums().data(), candidate),
                            fromArray(SPECIES, cell.inputSums().data(), candidate));
            sum.add(sum).intoArray(cell.gates().data(), candidate);
        }
    }

    private static void nextState(GruCell cell, int t) {
        float[] gate = cell.gates().data();
        Matrix states = cell.states();
        for (int i = 0, update = cell.gates().row(t) + cell.size(); i < cell.size(); i += LANES, update += LANES) {
            FloatVector half = fromArray(SPECIES, gate, update + cell.size());
            FloatVector fresh = half.add(half).sub(ONE);
            fromArray(SPECIES, states.data(), states.row(t) + i)
                    .sub(fresh)
                    .fma(fromArray(SPECIES, gate, update), fresh)
                    .intoArray(states.data(), states.row(t + 1) + i);
        }
    }

    static void backward(GruCell cell, int t) {
        int size = cell.size();
        int reset = cell.gates().row(t);
        float[] toInput = cell.inputGradient().data();
        toCandidate(cell, t);
        toUpdate(cell, t);
        flush(toInput, reset + size, 2 * size);
        toReset(cell, reset);
        System.arraycopy(toInput, reset, cell.hiddenGradient().data(), reset, 2 * size);
        toState(cell, t);
    }

    private static void toCandidate(GruCell cell, int t) {
        float[] gate = cell.gates().data();
        Matrix dStates = cell.stateGradients();
        int size = cell.size();
        for (int i = 0, update = cell.gates().row(t) + size; i < size; i += LANES, update += LANES) {
            FloatVector half = fromArray(SPECIES, gate, update + size);
            FloatVector fresh = half.add(half).sub(ONE);
            fromArray(SPECIES, dStates.data(), dStates.row(t + 1) + i)
                    .mul(ONE.sub(fromArray(SPECIES, gate, update)))
                    .mul(ONE.sub(fresh.mul(fresh)))
                    .intoArray(cell.inputGradient().data(), update + size);
        }
    }

    private static void toUpdate(GruCell cell, int t) {
        float[] gate = cell.gates().data();
        Matrix dStates = cell.stateGradients();
        int size = cell.size();
        for (int i = 0, update = cell.gates().row(t) + size; i < size; i += LANES, update += LANES) {
            FloatVector z = fromArray(SPECIES, gate, update);
            FloatVector half = fromArray(SPECIES, gate, update + size);
            FloatVector change = fromArray(
                            SPECIES, cell.states().data(), cell.states().row(t) + i)
                    .sub(half.add(half).sub(ONE));
            fromArray(SPECIES, dStates.data(), dStates.row(t + 1) + i)
                    .mul(change)
                    .mul(z)
                    .mul(ONE.sub(z))
                    .intoArray(cell.inputGradient().data(), update);
        }
    }

    private static void flush(float[] gradients, int start, int count) {
        for (int i = start; i < start + count; i += LANES) {
            FloatVector gradient = fromArray(SPECIES, gradients, i);
            gradient.blend(ZERO, gradient.abs().lt(FADED)).intoArray(gradients, i);
        }
    }

    private static void toReset(GruCell cell, int reset) {
        float[] toInput = cell.inputGradient().data();
        for (int i = reset; i < reset + cell.size(); i += LANES) {
            int candidate = i + 2 * cell.size();
            FloatVector r = fromArray(SPECIES, cell.gates().data(), i);
            FloatVector dCandidate = fromArray(SPECIES, toInput, candidate);
            dCandidate
                    .mul(fromArray(SPECIES, cell.hiddenSums().data(), candidate))
                    .mul(r)
                    .mul(ONE.sub(r))
                    .intoArray(toInput, i);
            dCandidate.mul(r).intoArray(cell.hiddenGradient().data(), candidate);
        }
    }

    private static void toState(GruCell cell, int t) {
        Matrix dStates = cell.stateGradients();
        int update = cell.gates().row(t) + cell.size();
        for (int i = 0; i < cell.size(); i += LANES) {
            FloatVector direct = fromArray(SPECIES, dStates.data(), dStates.row(t + 1) + i)
                    .mul(fromArray(SPECIES, cell.gates().data(), update + i));
            fromArray(SPECIES, dStates.data(), dStates.row(t) + i)
                    .add(direct.blend(ZERO, direct.abs().lt(FADED)))
                    .intoArray(dStates.data(), dStates.row(t) + i);
        }
    }
}
