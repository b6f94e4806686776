package org.sagaimu.cpu.internal.op;

import java.util.List;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Parameter;

/**
 * A linear layer on an input of one step. {@link LinearOp} vectorises along time and would fill a single lane, so this
 * one vectorises along the features. It adds in the same order, and so gives the same bits.
 */
final class VectorLinearOp implements Op {
    private final Kernels kernels;
    private final boolean inputLearns;
    private final Value x;
    private final Value y;
    private final Weight weight;
    private final float[] bias;
    private final Matrix weightGradient;
    private final float[] biasGradient;
    private final Matrix xRow;
    private final Matrix yRow;

    VectorLinearOp(List<Parameter> parameters, boolean inputLearns, Value x, Value y, Workspace space) {
        this.inputLearns = inputLearns;
        this.x = x;
        this.y = y;
        kernels = space.kernels();
        weight = space.weight(parameters.get(0));
        bias = space.weight(parameters.get(1)).vector();
        weightGradient = space.gradient(parameters.get(0));
        biasGradient = space.gradient(parameters.get(1)).data();
        xRow = space.scratch(0, 1, x.features());
        yRow = space.scratch(1, 1, y.features());
    }

    @Override
    public void forward() {
        kernels.transpose(x.data(), xRow);
        yRow.copyFrom(bias, 0);
        kernels.addRowProduct(xRow, 0, weight.transposed(), yRow, 0);
        kernels.transpose(yRow, y.data());
    }

    @Override
    public void backward() {
        kernels.transpose(y.gradient(), yRow);
        if (inputLearns) {
            kernels.transpose(x.gradient(), xRow);
            kernels.addRowProduct(yRow, 0, weight.value(), xRow, 0);
            kernels.transpose(xRow, x.gradient());
        }
        kernels.transpose(x.data(), xRow);
        kernels.addProduct(yRow, xRow, weightGradient);
        for (int feature = 0; feature < biasGradient.length; feature++) {
            biasGradient[feature] += yRow.get(0, feature);
        }
    }
}
