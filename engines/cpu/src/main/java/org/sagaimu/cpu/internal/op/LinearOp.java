package org.sagaimu.cpu.internal.op;

import java.util.List;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Parameter;

/** {@code y[out][time] = weight[out][in] * x[in][time] + bias[out]}. */
final class LinearOp implements Op {
    private final Kernels kernels;
    private final Value x;
    private final Value y;
    private final Weight weight;
    private final float[] bias;
    private final Matrix weightGradient;
    private final float[] biasGradient;
    private final TransposeCache xByTime;
    private final Matrix dyByTime;

    LinearOp(List<Parameter> parameters, Value x, Value y, Workspace space) {
        this.x = x;
        this.y = y;
        kernels = space.kernels();
        weight = space.weight(parameters.get(0));
        bias = space.weight(parameters.get(1)).vector();
        weightGradient = space.gradient(parameters.get(0));
        biasGradient = space.gradient(parameters.get(1)).data();
        xByTime = space.byTime(x);
        dyByTime = space.scratch(1, y.steps(), y.features());
    }

    @Override
    public void forward() {
        kernels.fillRows(bias, y.data());
        kernels.addProduct(weight.transposed(), x.data(), y.data());
    }

    @Override
    public void backward() {
        kernels.addProduct(weight.value(), y.gradient(), x.gradient());
        backwardToParameters();
    }

    void backwardToParameters() {
        kernels.addRowSums(y.gradient(), biasGradient);
        kernels.transpose(y.gradient(), dyByTime);
        kernels.addProduct(dyByTime, xByTime.of(x.data()), weightGradient);
    }
}
