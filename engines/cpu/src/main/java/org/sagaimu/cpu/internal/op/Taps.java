package org.sagaimu.cpu.internal.op;

import org.sagaimu.nn.internal.graph.Layer;

/** Where each tap of a convolution reads: the input step {@code reach + t * stride}, for the output steps that have one. */
record Taps(Layer.Convolution layer, int inputSteps, int outputSteps) {
    int reach(int tap) {
        return tap * layer.dilation() - layer.padding();
    }

    int first(int tap) {
        return Math.max(0, -Math.floorDiv(reach(tap), layer.stride()));
    }

    int end(int tap) {
        return Math.min(outputSteps, Math.floorDiv(inputSteps - 1 - reach(tap), layer.stride()) + 1);
    }
}
