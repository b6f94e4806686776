package org.sagaimu.cpu.internal.op;

import java.util.List;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Parameter;

/**
 * A parameter as the kernels want it, shared by all threads.
 *
 * @param value {@code [out][in]}, and for a vector a single row. A convolution's taps go with the smaller side: {@code [out][tap *
 *     in]}, or {@code [tap * out][in]} if it narrows
 * @param transposed the transpose of that, which is also the layout of the gradient. For a vector, a padded copy
 * @param staging shaped as {@code value}, for a gradient on its way to the flat buffer
 */
public record Weight(Matrix value, Matrix transposed, Matrix staging, int inputs, int taps) {
    /** A parameter that never {@code learns} needs no staging. */
    public static Weight allocate(Parameter parameter, boolean learns, Kernels kernels) {
        List<Integer> dimensions = parameter.dimensions();
        int outputs = dimensions.get(0);
        if (dimensions.size() == 1) {
            Matrix vector = Matrix.ofRow(new float[outputs]);
            return new Weight(vector, kernels.allocate(1, outputs), vector, outputs, 1);
        }
        int inputs = dimensions.get(1);
        int rows = narrows(parameter) ? parameter.size() / inputs : outputs;
        int columns = parameter.size() / rows;
        Matrix value = kernels.allocate(rows, columns);
        return new Weight(
                value,
                kernels.allocate(/* rows= */ columns, /* columns= */ rows),
                learns ? kernels.allocate(rows, columns) : value,
                inputs,
                parameter.size() / inputs / outputs);
    }

    /** Whether these are the weights of a convolution with several taps, to fewer features than it reads. */
    static boolean narrows(Parameter parameter) {
        List<Integer> dimensions = parameter.dimensions();
        return dimensions.size() == 3 && dimensions.get(0) < dimensions.get(1) && dimensions.get(2) > 1;
    }

    /** Zeros in the layout of the gradient. */
    public Matrix allocateGradient(Kernels kernels) {
        return isVector() ? Matrix.ofRow(new float[inputs]) : kernels.allocate(transposed.rows(), transposed.columns());
    }

    /** Reads the flat order, {@code [out][in][tap]}. */
    public void load(float[] flat, int offset, Kernels kernels) {
        for (int out = 0, first = offset; out < outputs(); out++, first += inputs * taps) {
            for (int tap = 0; tap < taps; tap++) {
                Matrix.copyRun(flat, first + tap, taps, value.data(), start(out, tap), 1, inputs);
            }
        }
        if (isVector()) {
            transposed.copyFrom(vector(), 0);
        } else {
            kernels.transpose(value, transposed);
        }
    }

    /** Writes a gradient in the flat order. */
    public void store(Matrix gradient, float[] flat, int offset, Kernels kernels) {
        if (isVector()) {
            gradient.copyTo(flat, offset);
            return;
        }
        kernels.transpose(gradient, staging);
        for (int out = 0, first = offset; out < outputs(); out++, first += inputs * taps) {
            for (int tap = 0; tap < taps; tap++) {
                Matrix.copyRun(staging.data(), start(out, tap), 1, flat, first + tap, taps, inputs);
            }
        }
    }

    private int outputs() {
        return hasRowForEachTap() ? value.rows() / taps : value.rows();
    }

    private boolean hasRowForEachTap() {
        return value.columns() == inputs;
    }

    /** Where the inputs of one output and tap start. */
    private int start(int out, int tap) {
        return hasRowForEachTap() ? value.row(tap * outputs() + out) : value.row(out) + tap * inputs;
    }

    private boolean isVector() {
        return value.data().length == inputs;
    }

    float[] vector() {
        return value.data();
    }
}
