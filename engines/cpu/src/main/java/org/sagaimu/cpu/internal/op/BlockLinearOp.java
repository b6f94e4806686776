package org.sagaimu.cpu.internal.op;

import java.util.List;
import java.util.function.IntSupplier;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Parameter;

/** {@code y[example][out] = x[example][in] * weight[in][out] + bias[out]}. An example's bits do not depend on the others. */
final class BlockLinearOp implements Op {
    private final Kernels kernels;
    private final List<Parameter> parameters;
    private final boolean inputLearns;
    private final Affine affine;
    private final Value x;
    private final Value y;

    private final IntSupplier examples;

    BlockLinearOp(
            List<Parameter> parameters, boolean inputLearns, Value x, Value y, IntSupplier examples, Workspace space) {
        this.parameters = parameters;
        this.inputLearns = inputLearns;
        this.x = x;
        this.y = y;
        this.examples = examples;
        kernels = space.kernels();
        affine = Affine.of(parameters.get(0), parameters.get(1), space);
    }

    @Override
    public void forward() {
        Matrix out = used(y.data());
        affine.startFromBias(out);
        kernels.addProductOfRows(x.data(), affine.weight().transposed(), out);
    }

    /** Leaves the parameters to {@link #addGradient}, so that no block needs a sum of its own. */
    @Override
    public void backward() {
        if (inputLearns) {
            kernels.addProductOfRows(y.gradient(), affine.weight().value(), used(x.gradient()));
        }
    }

    /** Adds nothing unless the parameter is this layer's. */
    void addGradient(Parameter parameter, Matrix sum, Kernels callers) {
        if (parameter.name().equals(parameters.get(0).name())) {
            callers.addProduct(x.data(), used(y.gradient()), sum);
        } else if (parameter.name().equals(parameters.get(1).name())) {
            callers.addColumnSums(used(y.gradient()), sum.data());
        }
    }

    private Matrix used(Matrix block) {
        int count = examples.getAsInt();
        return count == block.rows() ? block : block.sliceRows(0, count);
    }
}
