package org.sagaimu.cpu.internal.op;

import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Parameter;

/** The weight and the bias of a layer, with one thread's sums of their gradients. */
record Affine(
        Weight weight,
        float[] bias,
        Matrix biasRow,
        boolean learns,
        Gradient weightGradient,
        float[] biasGradient,
        Kernels kernels) {
    static Affine of(Parameter weight, Parameter bias, Workspace space) {
        return new Affine(
                space.weight(weight),
                space.weight(bias).vector(),
                space.weight(bias).transposed(),
                space.learns(weight) || space.learns(bias),
                space.gradient(weight),
                space.gradient(bias).sum(space.kernels()).data(),
                space.kernels());
    }

    /** Sets each row of {@code y[time][out]} to the bias. */
    void startFromBias(Matrix yByTime) {
        kernels.repeatRow(biasRow, yByTime);
    }

    /** Adds the gradients for {@code x[in][time]} and {@code dy[time][out]}. */
    void addGradients(Matrix x, Matrix dyByTime) {
        kernels.addColumnSums(dyByTime, biasGradient);
        kernels.addProductOfRows(x, dyByTime, weightGradient.sum(kernels));
    }
}
