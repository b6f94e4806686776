package org.sagaimu.cpu.internal.op;

import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Parameter;

/**
 * A parameter as the kernels want it, shared by all threads: {@code [first dimension][the rest]}, and its transpose.
 * A vector is a single row.
 */
public record Weight(Matrix value, Matrix transposed) {
    public static Weight allocate(Parameter parameter, Kernels kernels) {
        int rows =
                parameter.dimensions().size() == 1 ? 1 : parameter.dimensions().get(0);
        int columns = parameter.size() / rows;
        return new Weight(kernels.allocate(rows, columns), kernels.allocate(columns, rows));
    }

    public void load(float[] parameters, int offset) {
        value.copyFrom(parameters, offset);
        value.transposeInto(transposed);
    }

    float[] vector() {
        return value.data();
    }
}
