package org.sagaimu.cpu.internal.op;

import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Parameter;

/**
 * A parameter as the kernels want it, shared by all threads: {@code [first dimension][the rest]}, and its transpose.
 * A vector is a single row, and stands for its own transpose.
 */
public record Weight(Matrix value, Matrix transposed) {
    public static Weight allocate(Parameter parameter, Kernels kernels) {
        Matrix value = matrixFor(parameter, kernels);
        return new Weight(
                value,
                isVector(parameter)
                        ? value
                        : kernels.allocate(/* rows= */ value.columns(), /* columns= */ value.rows()));
    }

    static Matrix matrixFor(Parameter parameter, Kernels kernels) {
        int rows = parameter.dimensions().get(0);
        return isVector(parameter) ? Matrix.ofRow(new float[rows]) : kernels.allocate(rows, parameter.size() / rows);
    }

    private static boolean isVector(Parameter parameter) {
        return parameter.dimensions().size() == 1;
    }

    public void load(float[] parameters, int offset, Kernels kernels) {
        value.copyFrom(parameters, offset);
        if (transposed.data() != value.data()) {
            kernels.transpose(value, transposed);
        }
    }

    float[] vector() {
        return value.data();
    }
}
