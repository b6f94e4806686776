package org.sagaimu.cpu.internal.op;

import java.util.List;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Parameter;

/**
 * A parameter as the kernels want it, shared by all threads: {@code [first dimension][the rest]}, and its transpose. A
 * vector is a single row, and stands for its own transpose. A narrowing convolution's is {@code [out * kernel][in]}.
 *
 * @param taps that kernel; 1 for any other parameter
 */
public record Weight(Matrix value, Matrix transposed, int taps) {
    public static Weight allocate(Parameter parameter, Kernels kernels) {
        Matrix value = matrixFor(parameter, kernels);
        return new Weight(
                value,
                isVector(parameter)
                        ? value
                        : kernels.allocate(/* rows= */ value.columns(), /* columns= */ value.rows()),
                taps(parameter));
    }

    static Matrix matrixFor(Parameter parameter, Kernels kernels) {
        int rows = parameter.dimensions().get(0) * taps(parameter);
        return isVector(parameter) ? Matrix.ofRow(new float[rows]) : kernels.allocate(rows, parameter.size() / rows);
    }

    private static boolean isVector(Parameter parameter) {
        return parameter.dimensions().size() == 1;
    }

    static int taps(Parameter parameter) {
        List<Integer> dimensions = parameter.dimensions();
        return dimensions.size() == 3 && dimensions.get(0) < dimensions.get(1) ? dimensions.get(2) : 1;
    }

    public void load(float[] parameters, int offset, Kernels kernels) {
        for (int row = 0; row < value.rows(); row++) {
            Matrix.copyRun(parameters, offset + start(row), taps, value.data(), value.row(row), 1, value.columns());
        }
        if (transposed.data() != value.data()) {
            kernels.transpose(value, transposed);
        }
    }

    /** Writes a matrix that is laid out as {@link #value} in the order of the flat buffer. */
    public void store(Matrix matrix, float[] flat, int offset) {
        for (int row = 0; row < matrix.rows(); row++) {
            Matrix.copyRun(matrix.data(), matrix.row(row), 1, flat, offset + start(row), taps, matrix.columns());
        }
    }

    private int start(int row) {
        return row / taps * taps * value.columns() + row % taps;
    }

    float[] vector() {
        return value.data();
    }
}
