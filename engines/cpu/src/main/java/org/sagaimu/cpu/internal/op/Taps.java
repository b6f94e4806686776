package org.sagaimu.cpu.internal.op;

import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Layer;

/**
 * Moves values between a matrix with a row a feature and one with a row for each feature and tap. One of them runs along
 * a convolution's input steps and the other along its output steps.
 */
final class Taps {
    /** The {@code count} values of one tap: where they start in each matrix. */
    private record Run(int plain, int byTap, int count) {}

    private final Run[] runs;
    private final int plainStep;
    private final int byTapStep;

    /** A tap reads the input step {@code reach + t * stride}, for the output steps that have one. */
    Taps(Layer.Convolution layer, int inputSteps, int outputSteps, boolean plainIsInput) {
        int stride = layer.stride();
        plainStep = plainIsInput ? stride : 1;
        byTapStep = plainIsInput ? 1 : stride;
        runs = new Run[layer.kernel()];
        for (int tap = 0; tap < runs.length; tap++) {
            int reach = tap * layer.dilation() - layer.padding();
            int output = Math.max(0, -Math.floorDiv(reach, stride));
            int input = reach + output * stride;
            int count = Math.min(outputSteps, Math.floorDiv(inputSteps - 1 - reach, stride) + 1) - output;
            runs[tap] = plainIsInput ? new Run(input, output, count) : new Run(output, input, count);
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
                        plainStep,
                        byTap.data(),
                        byTap.row(feature * runs.length + tap) + run.byTap,
                        byTapStep,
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
                        byTapStep,
                        plain.data(),
                        plain.row(feature) + run.plain,
                        plainStep,
                        run.count);
            }
        }
    }
}
