package org.sagaimu.cpu.internal.op;

import org.sagaimu.cpu.internal.kernel.Matrix;

/** A node's activations and their gradient, both {@code [feature][time]}. */
public record Value(Matrix data, Matrix gradient) {
    int features() {
        return data.rows();
    }

    int steps() {
        return data.columns();
    }
}
