package org.sagaimu.cpu.internal.op;

/** {@code y[feature][time * size + i] = x[feature * size + i][time]}. */
record UnpatchOp(int size, Value x, Value y) implements Op {
    @Override
    public void forward() {
        for (int row = 0; row < x.features(); row++) {
            for (int t = 0; t < x.steps(); t++) {
                y.data().set(row / size, t * size + row % size, x.data().get(row, t));
            }
        }
    }

    @Override
    public void backward() {
        for (int row = 0; row < x.features(); row++) {
            for (int t = 0; t < x.steps(); t++) {
                x.gradient().add(row, t, y.gradient().get(row / size, t * size + row % size));
            }
        }
    }
}
