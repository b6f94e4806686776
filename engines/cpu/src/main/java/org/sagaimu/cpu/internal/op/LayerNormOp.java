package org.sagaimu.cpu.internal.op;

import java.util.List;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Parameter;

/** {@code y = gamma * (x - mean) / deviation + beta}, over the features of each step. */
final class LayerNormOp implements Op {
    private final Kernels kernels;
    private final Value x;
    private final Value y;
    private final float epsilon;
    private final float[] gamma;
    private final float[] beta;
    private final float[] gammaGradient;
    private final float[] betaGradient;
    private final Matrix standard;
    private final Matrix inverseDeviation;

    LayerNormOp(Layer.LayerNorm layer, List<Parameter> parameters, Value x, Value y, Workspace space) {
        this.x = x;
        this.y = y;
        kernels = space.kernels();
        epsilon = (float) layer.epsilon();
        gamma = space.weight(parameters.get(0)).vector();
        beta = space.weight(parameters.get(1)).vector();
        gammaGradient = space.gradient(parameters.get(0)).sum(kernels).data();
        betaGradient = space.gradient(parameters.get(1)).sum(kernels).data();
        standard = space.kept(0, x.features(), x.steps());
        inverseDeviation = space.kept(1, 1, x.steps());
    }

    @Override
    public void forward() {
        kernels.standardise(x.data(), epsilon, standard, inverseDeviation);
        kernels.scaleRows(standard, gamma, beta, y.data());
    }

    @Override
    public void backward() {
        kernels.addRowSums(y.gradient(), betaGradient);
        kernels.addRowDots(y.gradient(), standard, gammaGradient);
        kernels.layerNormBackward(y.gradient(), gamma, standard, inverseDeviation, x.gradient());
    }
}
