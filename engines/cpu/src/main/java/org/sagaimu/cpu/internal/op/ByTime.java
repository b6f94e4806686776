package org.sagaimu.cpu.internal.op;

import org.jspecify.annotations.Nullable;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Shape;

/** The transpose of an op's input, on the way back. Layers side by side read one input, and so share it. */
final class ByTime {
    private final Kernels kernels;
    private final Matrix transposed;
    private @Nullable Matrix source;

    ByTime(Shape shape, Kernels kernels) {
        this.kernels = kernels;
        transposed = kernels.allocate(shape.steps(), shape.features());
    }

    Matrix of(Matrix input) {
        if (!input.equals(source)) {
            kernels.transpose(input, transposed);
            source = input;
        }
        return transposed;
    }

    void forget() {
        source = null;
    }
}
