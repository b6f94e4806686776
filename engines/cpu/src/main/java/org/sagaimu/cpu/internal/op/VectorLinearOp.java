package org.sagaimu.cpu.internal.op;

import java.util.List;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Parameter;

/**
 * A linear layer on an input of one step. {@link LinearOp} vectorises along time and would fill a single lane, so this
 * one vectorises along the features.
 */
final class VectorLinearOp implements Op {
    private final Kernels kernels;
    private final boolean inputLearns;
    private final Affine affine;
    private final Matrix x;
    private final Matrix dx;
    private final Matrix y;
    private final Matrix dy;

    VectorLinearOp(List<Parameter> parameters, boolean inputLearns, Value input, Value output, Workspace space) {
        this.inputLearns = inputLearns;
        kernels = space.kernels();
        affine = Affine.of(parameters.get(0), parameters.get(1), space);
        x = input.data().asRow();
        dx = input.gradient().asRow();
        y = output.data().asRow();
        dy = output.gradient().asRow();
    }

    @Override
    public void forward() {
        affine.startFromBias(y);
        kernels.addRowProduct(x, 0, affine.weight().transposed(), y, 0);
    }

    @Override
    public void backward() {
        if (inputLearns) {
            kernels.addRowProduct(dy, 0, affine.weight().value(), dx, 0);
        }
        if (affine.learns()) {
            affine.weightGradient().addOuterProduct(x, dy, kernels);
            kernels.addRun(dy.data(), dy.offset(), 1, affine.biasGradient(), 0, 1, dy.columns());
        }
    }
}
