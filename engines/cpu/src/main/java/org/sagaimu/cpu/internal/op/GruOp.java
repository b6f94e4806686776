package org.sagaimu.cpu.internal.op;

import java.util.List;
import org.sagaimu.cpu.internal.kernel.GruCell;
import org.sagaimu.nn.internal.graph.Parameter;

final class GruOp extends RecurrentOp {
    private final GruCell cell;

    GruOp(List<Parameter> parameters, boolean inputLearns, Value x, Value y, Workspace space) {
        super(parameters, inputLearns, x, y, space);
        cell = new GruCell(
                size, input.sums(), hidden.sums(), gates, states, input.gradient(), hidden.gradient(), stateGradients);
    }

    @Override
    void forwardStep(int t) {
        kernels.gruForward(cell, t);
    }

    @Override
    void backwardStep(int t) {
        kernels.gruBackward(cell, t);
    }
}
