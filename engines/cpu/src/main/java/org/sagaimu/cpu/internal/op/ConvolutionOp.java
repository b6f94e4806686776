package org.sagaimu.cpu.internal.op;

import java.util.List;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Parameter;

/** Unfolds {@code x[in][time]} into {@code patches[in * kernel][output step]}, where a convolution is a linear layer. */
final class ConvolutionOp implements Op {
    private final Kernels kernels;
    private final Taps taps;
    private final Value x;
    private final Value patches;
    private final LinearOp linear;
    private final boolean inputLearns;

    ConvolutionOp(
            Layer.Convolution layer,
            List<Parameter> parameters,
            boolean inputLearns,
            Value x,
            Value y,
            Workspace space) {
        this.inputLearns = inputLearns;
        this.x = x;
        kernels = space.kernels();
        taps = new Taps(layer, x.steps(), y.steps(), /* plainIsInput= */ true);
        int rows = x.features() * layer.kernel();
        // Not scratch: the taps that fall on the padding are never written, and so stay zero.
        patches = new Value(kernels.allocate(rows, y.steps()), space.scratch(2, rows, y.steps()));
        linear = new LinearOp(parameters, patches, y, space);
    }

    @Override
    public void forward() {
        taps.spread(x.data(), patches.data());
        linear.forward();
    }

    @Override
    public void backward() {
        if (!inputLearns) {
            linear.backwardToParameters();
            return;
        }
        patches.gradient().clear();
        linear.backward();
        taps.addUp(patches.gradient(), x.gradient(), kernels);
    }
}
