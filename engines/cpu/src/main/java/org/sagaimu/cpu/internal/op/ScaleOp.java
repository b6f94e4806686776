package org.sagaimu.cpu.internal.op;

import java.util.List;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Parameter;

/** {@code y = gamma * x + beta}, feature by feature. */
final class ScaleOp implements Op {
    private final Kernels kernels;
    private final Value x;
    private final Value y;
    private final float[] gamma;
    private final float[] beta;
    private final float[] gammaGradient;
    private final float[] betaGradient;
    private final Matrix gammas;
    private final boolean learns;

    ScaleOp(List<Parameter> parameters, Value x, Value y, Workspace space) {
        this.x = x;
        this.y = y;
        kernels = space.kernels();
        gamma = space.weight(parameters.get(0)).vector();
        beta = space.weight(parameters.get(1)).vector();
        gammaGradient = space.gradient(parameters.get(0)).sum(kernels).data();
        betaGradient = space.gradient(parameters.get(1)).sum(kernels).data();
        learns = parameters.stream().anyMatch(space::learns);
        gammas = space.scratch(0, x.features(), x.steps());
    }

    @Override
    public void forward() {
        kernels.scaleRows(x.data(), gamma, beta, y.data());
    }

    @Override
    public void backward() {
        if (learns) {
            kernels.addRowSums(y.gradient(), betaGradient);
            kernels.addRowDots(y.gradient(), x.data(), gammaGradient);
        }
        kernels.fillRows(gamma, gammas);
        kernels.addTimes(gammas, y.gradient(), x.gradient());
    }
}
