package org.sagaimu.cpu.internal.op;

import java.util.Arrays;
import java.util.List;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Parameter;

/**
 * A convolution to fewer features than it reads, as EgoCHARM's are. Its few outputs would fill a tile badly. So one product gives
 * every tap's share, {@code [input step][tap][out]}, and those are added up at their shifts.
 */
final class NarrowingConvolutionOp implements Op {
    /** One tap's shares, and the output steps that they belong to. */
    private record Tap(Matrix shares, Matrix outputs) {}

    private final Kernels kernels;
    private final Value x;
    private final Value y;
    private final boolean inputLearns;
    private final Affine affine;
    private final Tap[] taps;
    private final Matrix shares;
    /** The output in the forward pass, and its gradient in the backward pass. */
    private final Matrix byTime;

    private final Matrix dxByTime;
    private final Matrix dx;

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
        affine = Affine.of(parameters.get(0), parameters.get(1), space);
        shares = space.scratch(1, x.steps(), layer.kernel() * y.features());
        byTime = space.scratch(2, y.steps(), y.features());
        dxByTime = space.scratch(3, x.steps(), x.features());
        dx = space.scratch(4, x.features(), x.steps());
        taps = new Tap[layer.kernel()];
        Arrays.setAll(taps, tap -> {
            TapRun run = TapRun.of(layer, tap, x.steps(), y.steps());
            return new Tap(
                    shares.everyNthRow(run.input(), layer.stride(), run.count())
                            .sliceColumns(tap * y.features(), y.features()),
                    byTime.sliceRows(run.output(), run.count()));
        });
    }

    @Override
    public void forward() {
        kernels.product(x.data(), affine.weight().transposed(), shares);
        affine.startFromBias(byTime);
        for (Tap tap : taps) {
            kernels.addRows(tap.shares, tap.outputs);
        }
        kernels.transpose(byTime, y.data());
    }

    @Override
    public void backward() {
        kernels.transpose(y.gradient(), byTime);
        shares.clear();
        for (Tap tap : taps) {
            kernels.copyToSlice(tap.outputs, tap.shares);
        }
        if (inputLearns) {
            kernels.productOfRows(shares, affine.weight().value(), dxByTime);
            kernels.transpose(dxByTime, dx);
            kernels.add(x.gradient(), dx, x.gradient());
        }
        if (affine.learns()) {
            kernels.addColumnSums(byTime, affine.biasGradient());
            kernels.addProductOfRows(x.data(), shares, affine.weightGradient().sum(kernels));
        }
    }
}
