package org.sagaimu.cpu.internal.op;

import java.util.List;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Parameter;

/** Unfolds {@code x[in][time]} into {@code patches[in * kernel][output step]}, where a convolution is a linear layer. */
final class ConvolutionOp implements Op {
    private final Kernels kernels;
    private final Taps taps;
    private final Value x;
    private final Value patches;
    private final LinearOp linear;

    ConvolutionOp(Layer.Convolution layer, List<Parameter> parameters, Value x, Value y, Workspace space) {
        this.x = x;
        kernels = space.kernels();
        taps = new Taps(layer, x.steps(), y.steps());
        int rows = x.features() * layer.kernel();
        // Not scratch: the taps that fall on the padding are never written, and so stay zero.
        patches = new Value(kernels.allocate(rows, y.steps()), space.scratch(2, rows, y.steps()));
        linear = new LinearOp(parameters, patches, y, space);
    }

    @Override
    public void forward() {
        int kernel = taps.layer().kernel();
        int stride = taps.layer().stride();
        for (int tap = 0; tap < kernel; tap++) {
            int first = taps.first(tap);
            int count = taps.end(tap) - first;
            int from = taps.reach(tap) + first * stride;
            for (int feature = 0; feature < x.features(); feature++) {
                Matrix.copyRun(
                        x.data().data(),
                        x.data().row(feature) + from,
                        stride,
                        patches.data().data(),
                        patches.data().row(feature * kernel + tap) + first,
                        1,
                        count);
            }
        }
        linear.forward();
    }

    @Override
    public void backward() {
        patches.gradient().clear();
        linear.backward();
        int kernel = taps.layer().kernel();
        int stride = taps.layer().stride();
        for (int tap = 0; tap < kernel; tap++) {
            int first = taps.first(tap);
            int count = taps.end(tap) - first;
            int to = taps.reach(tap) + first * stride;
            for (int feature = 0; feature < x.features(); feature++) {
                kernels.addRun(
                        patches.gradient().data(),
                        patches.gradient().row(feature * kernel + tap) + first,
                        1,
                        x.gradient().data(),
                        x.gradient().row(feature) + to,
                        stride,
                        count);
            }
        }
    }
}
