package org.sagaimu.cpu.internal.op;

import org.sagaimu.cpu.internal.kernel.Matrix;

/**
 * A node's activations and their gradient, both {@code [feature][time]}.
 *
 * @param byTime whether they are {@code [time][feature]} instead, as between two convolutions
 */
public record Value(Matrix data, Matrix gradient, boolean byTime) {
    Value(Matrix data, Matrix gradient) {
        this(data, gradient, false);
    }

    /** The values of a single step, as a row. */
    Value asRow() {
        return new Value(data.asRow(), gradient.asRow());
    }

    Value sliceFeatures(int first, int count) {
        return new Value(data.sliceRows(first, count), gradient.sliceRows(first, count));
    }

    int features() {
        return byTime ? data.columns() : data.rows();
    }

    int steps() {
        return byTime ? data.rows() : data.columns();
    }
}
