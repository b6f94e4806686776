package org.sagaimu.cpu.internal.op;

import org.sagaimu.nn.internal.graph.Pooling;

/** {@code y[feature]} is one step of {@code x[feature][time]}: the last, or the largest. */
final class PickPoolOp implements Op {
    private final Pooling by;
    private final Value x;
    private final Value y;
    private final int[] picked;

    PickPoolOp(Pooling by, Value x, Value y) {
        this.by = by;
        this.x = x;
        this.y = y;
        picked = new int[x.features()];
    }

    @Override
    public void forward() {
        for (int feature = 0; feature < picked.length; feature++) {
            picked[feature] = by == Pooling.LAST ? x.steps() - 1 : largest(feature);
            y.data().set(feature, 0, x.data().get(feature, picked[feature]));
        }
    }

    private int largest(int feature) {
        int best = 0;
        float max = x.data().get(feature, 0);
        for (int t = 1; t < x.steps(); t++) {
            if (x.data().get(feature, t) > max) {
                max = x.data().get(feature, t);
                best = t;
            }
        }
        return best;
    }

    @Override
    public void backward() {
        for (int feature = 0; feature < picked.length; feature++) {
            x.gradient().add(feature, picked[feature], y.gradient().get(feature, 0));
        }
    }
}
