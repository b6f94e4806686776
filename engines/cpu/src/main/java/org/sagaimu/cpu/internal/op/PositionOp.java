package org.sagaimu.cpu.internal.op;

import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Parameter;

/** {@code y[feature][time] = x[feature][time] + table[time][feature]}. */
final class PositionOp implements Op {
    private final Kernels kernels;
    private final Value x;
    private final Value y;
    private final Weight table;
    private final Matrix tableGradient;

    PositionOp(Parameter parameter, Value x, Value y, Workspace space) {
        this.x = x;
        this.y = y;
        kernels = space.kernels();
        table = space.weight(parameter);
        tableGradient = space.gradient(parameter).sum(kernels);
    }

    @Override
    public void forward() {
        kernels.add(x.data(), table.transposed(), y.data());
    }

    @Override
    public void backward() {
        kernels.add(x.gradient(), y.gradient(), x.gradient());
        kernels.add(tableGradient, y.gradient(), tableGradient);
    }
}
