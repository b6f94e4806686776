package org.sagaimu.cpu.internal.op;

import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Parameter;

/** The weight and the bias of a layer, with one thread's sums of their gradients. */
record Affine(
        Weight weight, float[] bias, boolean learns, Gradient weightGradient, float[] biasGradient, Kernels kernels) {
    static Affine of(Parameter weight, Parameter bias, Workspace space) {
        return new Affine(
                space.weight(weight),
                space.weight(bias).vector(),
                space.learns(weight) || space.learns(bias),
                space.gradient(weight),
                space.gradient(bias).sum(space.kernels()).data(),
                space.kernels());
    }

    /** Sets each row of {@code y[time][out]} to the bias. */
    void startFromBias(Matrix yByTime) {
        for (int t = 0; t < yByTime.rows(); t++) {
            System.arraycopy(bias, 0, yByTime.data(), yByTime.row(t), bias.length);
        }
    }

    /** Adds the gradients for {@code x[time][in]} and {@code dy[time][out]}. */
    void addGradients(Matrix xByTime, Matrix dyByTime) {
        kernels.addColumnSums(dyByTime, biasGradient);
        kernels.addProduct(xByTime, dyByTime, weightGradient.sum(kernels));
    }
}
