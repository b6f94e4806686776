package org.sagaimu.cpu.internal.op;

import java.util.List;
import java.util.stream.IntStream;
import org.sagaimu.cpu.internal.kernel.IndirectMatrix;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Parameter;

/**
 * A linear layer on {@code patches[in * kernel][output step]}, which are read in place from a padded copy of the input.
 * Vectors run along the features, so that the few steps that strides leave waste no lanes.
 */
final class ConvolutionOp implements Op {
    /** A tap's weights, the output steps' shares of the gradient, and the input steps that those read through it. */
    private record Tap(Matrix weight, Matrix shares, Matrix read) {}

    private final Layer.Convolution layer;
    private final Kernels kernels;
    private final boolean inputLearns;
    private final Value x;
    private final Value y;
    private final Affine affine;
    private final Tap[] taps;
    private final Matrix padded;
    private final IndirectMatrix patchesByTime;
    private final IndirectMatrix patches;
    /** The output in the forward pass, and its gradient in the backward pass. */
    private final Matrix byTime;

    private final Matrix dxByTime;
    private final Matrix tapShare;

    ConvolutionOp(
            Layer.Convolution layer,
            List<Parameter> parameters,
            boolean inputLearns,
            Value x,
            Value y,
            Workspace space) {
        this.layer = layer;
        this.inputLearns = inputLearns;
        this.x = x;
        this.y = y;
        kernels = space.kernels();
        int kernel = layer.kernel();
        affine = Affine.of(parameters.get(0), parameters.get(1), space);
        int reach = (y.steps() - 1) * layer.stride() + (kernel - 1) * layer.dilation() + 1;
        // Shared only with convolutions that pad alike, so that the padding stays zero.
        int columns = Math.max(reach, layer.padding() + x.steps());
        padded = space.shared(
                List.of(x.features(), x.steps(), layer.padding(), columns),
                () -> space.kernels().allocate(x.features(), columns));
        patches = IndirectMatrix.of(
                padded.data(),
                x.features() * kernel,
                row -> padded.row(row / kernel) + row % kernel * layer.dilation(),
                y.steps(),
                t -> t * layer.stride());
        patchesByTime = patches.transposed();
        byTime = space.scratch(1, y.steps(), y.features());
        dxByTime = space.scratch(2, x.steps(), x.features());
        tapShare = space.scratch(3, y.steps(), x.features());
        taps = IntStream.range(0, kernel).mapToObj(this::tap).toArray(Tap[]::new);
    }

    private Tap tap(int number) {
        Taps.Run run = Taps.Run.of(layer, number, x.steps(), y.steps());
        return new Tap(
                affine.weight().value().everyNthRow(number, layer.kernel(), y.features()),
                tapShare.sliceRows(run.output(), run.count()),
                dxByTime.everyNthRow(run.input(), layer.stride(), run.count()));
    }

    @Override
    public void forward() {
        pad();
        affine.startFromBias(byTime);
        kernels.addProduct(patches, affine.weight().transposed(), byTime);
        kernels.transpose(byTime, y.data());
    }

    @Override
    public void backward() {
        if (affine.learns()) {
            pad();
            kernels.transpose(y.gradient(), byTime);
            kernels.addColumnSums(byTime, affine.biasGradient());
            kernels.addProduct(patchesByTime, byTime, affine.weightGradient().sum(kernels));
        }
        if (inputLearns) {
            kernels.transpose(x.gradient(), dxByTime);
            for (Tap tap : taps) {
                kernels.product(y.gradient(), tap.weight, tapShare);
                kernels.addRows(tap.shares, tap.read);
            }
            kernels.transpose(dxByTime, x.gradient());
        }
    }

    private void pad() {
        x.data().copyBlock(0, 0, padded, 0, layer.padding(), x.features(), x.steps());
    }
}
