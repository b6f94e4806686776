package org.sagaimu.cpu.internal.op;

import java.util.List;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Parameter;

/** Unfolds {@code x[in][time]} into {@code patches[in * kernel][output step]}, where a convolution is a linear layer. */
final class ConvolutionOp implements Op {
    private final Layer.Convolution layer;
    private final Value x;
    private final Value patches;
    private final LinearOp linear;

    ConvolutionOp(Layer.Convolution layer, List<Parameter> parameters, Value x, Value y, Workspace space) {
        this.layer = layer;
        this.x = x;
        int rows = x.features() * layer.kernel();
        // Not scratch: the taps that fall on the padding are never written, and so stay zero.
        patches = new Value(space.kernels().allocate(rows, y.steps()), space.scratch(2, rows, y.steps()));
        linear = new LinearOp(parameters, patches, y, space);
    }

    @Override
    public void forward() {
        float[] from = x.data().data();
        float[] to = patches.data().data();
        int stride = layer.stride();
        for (int tap = 0; tap < layer.kernel(); tap++) {
            int first = firstStep(tap);
            int end = endStep(tap);
            for (int feature = 0; feature < x.features(); feature++) {
                int source = x.data().row(feature) + tap - layer.padding();
                int target = patches.data().row(feature * layer.kernel() + tap);
                for (int t = first; t < end; t++) {
                    to[target + t] = from[source + t * stride];
                }
            }
        }
        linear.forward();
    }

    @Override
    public void backward() {
        patches.gradient().clear();
        linear.backward();
        float[] from = patches.gradient().data();
        float[] to = x.gradient().data();
        int stride = layer.stride();
        for (int tap = 0; tap < layer.kernel(); tap++) {
            int first = firstStep(tap);
            int end = endStep(tap);
            for (int feature = 0; feature < x.features(); feature++) {
                int source = patches.gradient().row(feature * layer.kernel() + tap);
                int target = x.gradient().row(feature) + tap - layer.padding();
                for (int t = first; t < end; t++) {
                    to[target + t * stride] += from[source + t];
                }
            }
        }
    }

    /** The first output step at which a tap lies inside the input. */
    private int firstStep(int tap) {
        return Math.max(0, -Math.floorDiv(tap - layer.padding(), layer.stride()));
    }

    private int endStep(int tap) {
        return Math.min(patches.steps(), Math.floorDiv(x.steps() - 1 + layer.padding() - tap, layer.stride()) + 1);
    }
}
