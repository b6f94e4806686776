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
    private final boolean inputLearns;
    private final Affine affine;
    private final TransposeCache xByTime;
    private final Matrix shares;
    private final Matrix sharesByTime;

    NarrowingConvolutionOp(
            Layer.Convolution layer,
            List<Parameter> parameters,
            boolean inputLearns,
            Value x,
            Value y,
            Workspace space) {
        this.inputLearns = inputLearns;
        this.x = x;
        this.y = y;
        kernels = space.kernels();
        taps = new Taps(layer, x.steps(), y.steps());
        affine = Affine.of(parameters.get(0), parameters.get(1), space);
        xByTime = space.byTime(x);
        sharesByTime = space.scratch(1, x.steps(), y.features() * layer.kernel());
        shares = space.scratch(2, y.features() * layer.kernel(), x.steps());
    }

    @Override
    public void forward() {
        kernels.product(affine.weight().transposed(), x.data(), shares);
        kernels.fillRows(affine.bias(), y.data());
        taps.addUp(shares, y.data(), kernels);
    }

    @Override
    public void backward() {
        shares.clear();
        taps.spread(y.gradient(), shares);
        if (inputLearns) {
            kernels.addProduct(affine.weight().value(), shares, x.gradient());
        }
        if (affine.learns()) {
            kernels.addRowSums(y.gradient(), affine.biasGradient());
            kernels.transpose(shares, sharesByTime);
            kernels.addProduct(
                    xByTime.of(x.data()), sharesByTime, affine.weightGradient().sum(kernels));
        }
    }
}
