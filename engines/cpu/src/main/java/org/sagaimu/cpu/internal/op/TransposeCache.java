package org.sagaimu.cpu.internal.op;

import org.jspecify.annotations.Nullable;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Shape;

/** The transpose of an op's input, for the backward pass. Layers that read the same input share it. */
final class TransposeCache {
    private final Kernels kernels;
    private final Matrix transposed;
    private @Nullable Matrix source;

    TransposeCache(Shape shape, Kernels kernels) {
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

    void invalidate() {
        source = null;
    }
}
