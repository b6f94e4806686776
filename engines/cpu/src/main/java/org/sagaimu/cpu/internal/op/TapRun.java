package org.sagaimu.cpu.internal.op;

import org.sagaimu.nn.internal.graph.Layer;

/** The {@code count} output steps at which a convolution's tap falls inside the input, and the input step of the first. */
record TapRun(int output, int input, int count) {
    /** A tap reads the input step {@code reach + t * stride}. */
    static TapRun of(Layer.Convolution layer, int tap, int inputSteps, int outputSteps) {
        int reach = tap * layer.dilation() - layer.padding();
        int first = Math.max(0, -Math.floorDiv(reach, layer.stride()));
        int end = Math.min(outputSteps, Math.floorDiv(inputSteps - 1 - reach, layer.stride()) + 1);
        return new TapRun(first, reach + first * layer.stride(), Math.max(0, end - first));
    }
}
