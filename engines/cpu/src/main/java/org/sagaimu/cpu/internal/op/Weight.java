package org.sagaimu.cpu.internal.op;

import java.util.List;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Parameter;

/**
 * A parameter as the kernels want it, shared by all threads.
 *
 * @param value {@code [out][in]}; for a convolution {@code [out * kernel][in]}, and for a vector a single row
 * @param transposed {@code [in][out]}, which is also the layout of the gradient. A convolution's taps go with the smaller
 *     side: {@code [in * kernel][out]}, or {@code [in][out * kernel]} if it narrows. A vector is its own transpose.
 * @param staging the transpose of that, through which values pass from and to the flat buffer
 */
public record Weight(Matrix value, Matrix transposed, Matrix staging, int outputs) {
    public static Weight allocate(Parameter parameter, Kernels kernels) {
        List<Integer> dimensions = parameter.dimensions();
        int outputs = dimensions.get(0);
        if (dimensions.size() == 1) {
            Matrix vector = Matrix.ofRow(new float[outputs]);
            return new Weight(vector, vector, vector, outputs);
        }
        int inputs = dimensions.get(1);
        int rows = narrows(parameter) ? parameter.size() / inputs : outputs;
        int columns = parameter.size() / rows;
        return new Weight(
                kernels.allocate(parameter.size() / inputs, inputs),
                kernels.allocate(/* rows= */ columns, /* columns= */ rows),
                kernels.allocate(rows, columns),
                outputs);
    }

    /** Whether these are the weights of a convolution with several taps, to fewer features than it reads. */
    static boolean narrows(Parameter parameter) {
        List<Integer> dimensions = parameter.dimensions();
        return dimensions.size() == 3 && dimensions.get(0) < dimensions.get(1) && dimensions.get(2) > 1;
    }

    /** Zeros in the layout of the gradient. */
    public Matrix allocateGradient(Kernels kernels) {
        return isVector()
                ? Matrix.ofRow(new float[outputs])
                : kernels.allocate(transposed.rows(), transposed.columns());
    }

    public void load(float[] flat, int offset, Kernels kernels) {
        read(flat, offset, value);
        if (value.rows() == staging.rows() && !isVector()) {
            kernels.transpose(value, transposed);
        } else if (!isVector()) {
            read(flat, offset, staging);
            kernels.transpose(staging, transposed);
        }
    }

    /** Writes a gradient in the order of the flat buffer. */
    public void store(Matrix gradient, float[] flat, int offset, Kernels kernels) {
        if (isVector()) {
            gradient.copyTo(flat, offset);
            return;
        }
        kernels.transpose(gradient, staging);
        int taps = staging.rows() / outputs;
        for (int row = 0; row < staging.rows(); row++) {
            Matrix.copyRun(
                    staging.data(),
                    staging.row(row),
                    1,
                    flat,
                    offset + start(staging, row, taps),
                    taps,
                    staging.columns());
        }
    }

    private void read(float[] flat, int offset, Matrix into) {
        int taps = isVector() ? 1 : into.rows() / outputs;
        for (int row = 0; row < into.rows(); row++) {
            Matrix.copyRun(flat, offset + start(into, row, taps), taps, into.data(), into.row(row), 1, into.columns());
        }
    }

    /** Where a row starts in the flat order, {@code [out][in][kernel]}, if each output has {@code taps} rows. */
    private static int start(Matrix matrix, int row, int taps) {
        return row / taps * taps * matrix.columns() + row % taps;
    }

    private boolean isVector() {
        return value.data() == transposed.data();
    }

    float[] vector() {
        return value.data();
    }
}
