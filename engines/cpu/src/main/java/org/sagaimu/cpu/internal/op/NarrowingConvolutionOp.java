package org.sagaimu.cpu.internal.op;

import java.util.List;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Parameter;

/**
 * A convolution to fewer features than it reads, as EgoCHARM's are. Unfolding the input would move the larger side. So
 * one product gives each tap's share, {@code [out * kernel][input step]}, and those are added up at their shifts.
 */
final class NarrowingConvolutionOp implements Op {
    private final Kernels kernels;
    private final Taps taps;
    private final Value x;
    private final Value y;
    private final Weight weight;
    private final float[] bias;
    private final Matrix weightGradient;
    private final float[] biasGradient;
    private final Matrix shares;
    private final TransposeCache xByTime;
    private final Matrix sharesByTime;

    NarrowingConvolutionOp(Layer.Convolution layer, List<Parameter> parameters, Value x, Value y, Workspace space) {
        this.x = x;
        this.y = y;
        kernels = space.kernels();
        taps = new Taps(layer, x.steps(), y.steps(), /* plainIsInput= */ false);
        weight = space.weight(parameters.get(0));
        bias = space.weight(parameters.get(1)).vector();
        weightGradient = space.gradient(parameters.get(0));
        biasGradient = space.gradient(parameters.get(1)).data();
        xByTime = space.byTime(x);
        sharesByTime = space.scratch(1, x.steps(), y.features() * layer.kernel());
        shares = space.scratch(2, y.features() * layer.kernel(), x.steps());
    }

    @Override
    public void forward() {
        kernels.product(weight.transposed(), x.data(), shares);
        kernels.fillRows(bias, y.data());
        taps.addUp(shares, y.data(), kernels);
    }

    @Override
    public void backward() {
        shares.clear();
        taps.spread(y.gradient(), shares);
        kernels.addProduct(weight.value(), shares, x.gradient());
        kernels.addRowSums(y.gradient(), biasGradient);
        kernels.transpose(shares, sharesByTime);
        kernels.addProduct(sharesByTime, xByTime.of(x.data()), weightGradient);
    }
}
