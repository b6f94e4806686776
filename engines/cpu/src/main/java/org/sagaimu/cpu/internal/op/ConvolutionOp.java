package org.sagaimu.cpu.internal.op;

import java.util.Arrays;
import java.util.List;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.cpu.internal.kernel.Operand;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Parameter;

/**
 * A linear layer on {@code patches[output step][in * kernel]}, which are read in place from a padded copy of the input.
 * Vectors run along the features, so that the few steps that strides leave waste no lanes.
 */
final class ConvolutionOp implements Op {
    private final Layer.Convolution layer;
    private final Kernels kernels;
    private final boolean inputLearns;
    private final Value x;
    private final Value y;
    private final Affine affine;
    private final Matrix[] weightByTap;
    private final Matrix padded;
    private final Operand patchesByTime;
    private final Operand patches;
    /** The output in the forward pass, and its gradient in the backward pass. */
    private final Matrix byTime;

    private final Operand dyByTime;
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
        weightByTap = new Matrix[kernel];
        Arrays.setAll(weightByTap, tap -> affine.weight().value().everyNthRow(tap, kernel));
        // Not scratch: the padding is never written, and so stays zero.
        int reach = (y.steps() - 1) * layer.stride() + (kernel - 1) * layer.dilation() + 1;
        padded = space.keep(kernels.allocate(x.features(), Math.max(reach, layer.padding() + x.steps())));
        patches = Operand.of(
                padded.data(),
                x.features() * kernel,
                row -> padded.row(row / kernel) + row % kernel * layer.dilation(),
                y.steps(),
                t -> t * layer.stride());
        patchesByTime = patches.transposed();
        byTime = space.scratch(1, y.steps(), y.features());
        dyByTime = Operand.of(byTime);
        dxByTime = space.scratch(2, x.steps(), x.features());
        tapShare = space.scratch(3, y.steps(), x.features());
    }

    @Override
    public void forward() {
        x.data().copyBlock(0, 0, padded, 0, layer.padding(), x.features(), x.steps());
        affine.startFromBias(byTime);
        kernels.addProduct(patchesByTime, affine.weight().transposed(), byTime);
        kernels.transpose(byTime, y.data());
    }

    @Override
    public void backward() {
        kernels.transpose(y.gradient(), byTime);
        affine.addGradients(patches, byTime);
        if (inputLearns) {
            kernels.transpose(x.gradient(), dxByTime);
            for (int tap = 0; tap < weightByTap.length; tap++) {
                kernels.product(dyByTime, weightByTap[tap], tapShare);
                addShare(tap);
            }
            kernels.transpose(dxByTime, x.gradient());
        }
    }

    /** Adds each output step's share to the input step that this tap read. */
    private void addShare(int tap) {
        for (int t = 0; t < y.steps(); t++) {
            int read = t * layer.stride() + tap * layer.dilation() - layer.padding();
            if (read >= 0 && read < x.steps()) {
                kernels.addRun(
                        tapShare.data(), tapShare.row(t), 1, dxByTime.data(), dxByTime.row(read), 1, x.features());
            }
        }
    }
}
