package org.sagaimu.cpu.internal.op;

import java.util.Arrays;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Layer;

/**
 * Moves values between a convolution's {@code plain[feature][output step]} and {@code byTap[feature * kernel][input
 * step]}.
 */
final class Taps {
    /** The {@code count} output steps at which a tap falls inside the input, and the input step of the first. */
    record Run(int output, int input, int count) {
        /** A tap reads the input step {@code reach + t * stride}. */
        static Run of(Layer.Convolution layer, int tap, int inputSteps, int outputSteps) {
            int reach = tap * layer.dilation() - layer.padding();
            int first = Math.max(0, -Math.floorDiv(reach, layer.stride()));
            int end = Math.min(outputSteps, Math.floorDiv(inputSteps - 1 - reach, layer.stride()) + 1);
            return new Run(first, reach + first * layer.stride(), Math.max(0, end - first));
        }
    }

    private final Run[] runs;
    private final int stride;

    Taps(Layer.Convolution layer, int inputSteps, int outputSteps) {
        stride = layer.stride();
        runs = new Run[layer.kernel()];
        Arrays.setAll(runs, tap -> Run.of(layer, tap, inputSteps, outputSteps));
    }

    /** Leaves alone what falls on the padding. */
    void spread(Matrix plain, Matrix byTap) {
        for (int tap = 0; tap < runs.length; tap++) {
            Run run = runs[tap];
            for (int feature = 0; feature < plain.rows(); feature++) {
                Matrix.copyRun(
                        plain.data(),
                        plain.row(feature) + run.output,
                        1,
                        byTap.data(),
                        byTap.row(feature * runs.length + tap) + run.input,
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
                        byTap.row(feature * runs.length + tap) + run.input,
                        stride,
                        plain.data(),
                        plain.row(feature) + run.output,
                        1,
                        run.count);
            }
        }
    }
}
