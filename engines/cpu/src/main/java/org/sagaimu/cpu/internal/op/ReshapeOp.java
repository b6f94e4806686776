package org.sagaimu.cpu.internal.op;

/** Rows are padded, so the values pass through a flat buffer. */
record ReshapeOp(Value x, Value y, float[] flat) implements Op {
    ReshapeOp(Value x, Value y) {
        this(x, y, new float[x.features() * x.steps()]);
    }

    @Override
    public void forward() {
        x.data().copyTo(flat, 0);
        y.data().copyFrom(flat, 0);
    }

    @Override
    public void backward() {
        y.gradient().copyTo(flat, 0);
        for (int feature = 0, i = 0; feature < x.features(); feature++) {
            for (int t = 0; t < x.steps(); t++, i++) {
                x.gradient().add(feature, t, flat[i]);
            }
        }
    }
}
