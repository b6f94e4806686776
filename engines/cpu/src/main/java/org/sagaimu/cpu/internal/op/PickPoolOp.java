package org.sagaimu.cpu.internal.op;

import org.sagaimu.nn.internal.graph.Pooling;

/** Each step of {@code y} is one of {@code size} steps of {@code x}: the last, or the largest. */
final class PickPoolOp implements Op {
    private final Pooling by;
    private final int size;
    private final Value x;
    private final Value y;
    private final int[] picked;

    PickPoolOp(Pooling by, int size, Value x, Value y) {
        this.by = by;
        this.size = size;
        this.x = x;
        this.y = y;
        picked = new int[y.features() * y.steps()];
    }

    @Override
    public void forward() {
        float[] values = x.data().data();
        for (int feature = 0, i = 0; feature < y.features(); feature++) {
            int row = x.data().row(feature);
            for (int t = 0; t < y.steps(); t++, i++) {
                picked[i] = by == Pooling.LAST ? (t + 1) * size - 1 : largest(values, row + t * size) - row;
                y.data().set(feature, t, values[row + picked[i]]);
            }
        }
    }

    private int largest(float[] values, int first) {
        int best = first;
        for (int i = first + 1; i < first + size; i++) {
            // Uses the sign bit, because a branch here would be mispredicted half the time.
            best += (i - best) & (Float.floatToRawIntBits(values[best] - values[i] + 0f) >> 31);
        }
        return best;
    }

    @Override
    public void backward() {
        for (int feature = 0, i = 0; feature < y.features(); feature++) {
            for (int t = 0; t < y.steps(); t++, i++) {
                x.gradient().add(feature, picked[i], y.gradient().get(feature, t));
            }
        }
    }
}
