package org.sagaimu.cpu.internal.op;

import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Layer;

/**
 * Moves values between a convolution's {@code plain[feature][output step]} and {@code byTap[feature * kernel][input
 * step]}.
 */
final class Taps {
    /** The {@code count} values of one tap: where they start in each matrix. */
    private record Run(int plain, int byTap, int count) {}

    private final Run[] runs;
    private final int stride;

    /** A tap reads the input step {@code reach + t * stride}, for the output steps that have one. */
    Taps(Layer.Convolution layer, int inputSteps, int outputSteps) {
        stride = layer.stride();
        runs = new Run[layer.kernel()];
        for (int tap = 0; tap < runs.length; tap++) {
            int reach = tap * layer.dilation() - layer.padding();
            int output = Math.max(0, -Math.floorDiv(reach, stride));
            int input = reach + output * stride;
            int count = Math.min(outputSteps, Math.floorDiv(inputSteps - 1 - reach, stride) + 1) - output;
            runs[tap] = new Run(output, input, count);
        }
    }

    /** Leaves alone what falls on the padding. */
    void spread(Matrix plain, Matrix byTap) {
        for (int tap = 0; tap < runs.length; tap++) {
            Run run = runs[tap];
            for (int feature = 0; feature < plain.rows(); feature++) {
                Matrix.copyRun(
                        plain.data(),
                        plain.row(feature) + run.plain,
                        1,
                        byTap.data(),
                        byTap.row(feature * runs.length + tap) + run.byTap,
                        stride,
                        run.count);
            }
        }
    }

    void addUp(Matrix byTap, Matrix plain, Kernels kernels) {
        for (int tap = 0; tap < runs.length; tap++) {
            Run run = runs[tap];
            for (int feature = 0; feature < plain.rows(); feature++) {
                kernels.addRun(
                        byTap.data(),
                        byTap.row(feature * runs.length + tap) + run.byTap,
                        stride,
                        plain.data(),
                        plain.row(feature) + run.plain,
                        1,
                        run.count);
            }
        }
    }
}
