package org.sagaimu.cpu.internal.op;

import java.util.List;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Parameter;

/** {@code y[out][time] = weight[out][in] * x[in][time] + bias[out]}. */
final class LinearOp implements Op {
    private final Kernels kernels;
    private final boolean inputLearns;
    private final Value x;
    private final Value y;
    private final Affine affine;

    private final Matrix dyByTime;

    LinearOp(List<Parameter> parameters, boolean inputLearns, Value x, Value y, Workspace space) {
        this.inputLearns = inputLearns;
        this.x = x;
        this.y = y;
        kernels = space.kernels();
        affine = Affine.of(parameters.get(0), parameters.get(1), space);

        dyByTime = space.scratch(1, y.steps(), y.features());
    }

    @Override
    public void forward() {
        kernels.fillRows(affine.bias(), y.data());
        kernels.addProduct(affine.weight().transposed(), x.data(), y.data());
    }

    @Override
    public void backward() {
        if (inputLearns) {
            kernels.addProduct(affine.weight().value(), y.gradient(), x.gradient());
        }
        if (affine.learns()) {
            kernels.transpose(y.gradient(), dyByTime);
            affine.addGradients(x.data(), dyByTime);
        }
    }
}
