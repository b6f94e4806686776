package org.sagaimu.cpu.internal.op;

import java.util.Arrays;
import org.sagaimu.nn.internal.graph.Pooling;

/** Each step of {@code y} is one of {@code size} steps of {@code x}: the last, or the largest. */
final class PickPoolOp implements Op {
    private final Pooling by;
    private final int size;
    private final Value x;
    private final Value y;
    /** For each step of {@code y} and then each feature, the step of {@code x}. */
    private final float[] picked;

    private final int[] best;

    PickPoolOp(Pooling by, int size, Value x, Value y, Workspace space) {
        this.by = by;
        this.size = size;
        this.x = x;
        this.y = y;
        picked = space.keptVector(y.steps() * y.features());
        best = new int[y.features()];
    }

    @Override
    public void forward() {
        for (int t = 0, i = 0; t < y.steps(); t++) {
            int last = (t + 1) * size - 1;
            int first = by == Pooling.LAST ? last : t * size;
            Arrays.fill(best, first);
            for (int step = first + 1; step <= last; step++) {
                prefer(step);
            }
            for (int feature = 0; feature < best.length; feature++, i++) {
                picked[i] = best[feature];
                y.data().set(feature, t, x.data().get(feature, best[feature]));
            }
        }
    }

    /** Takes this step for the features in which it is larger. They do not wait for each other, as steps would. */
    private void prefer(int step) {
        float[] values = x.data().data();
        for (int feature = 0, row = x.data().offset();
                feature < best.length;
                feature++, row += x.data().stride()) {
            // Uses the sign bit, because a branch here would be mispredicted half the time.
            int larger = Float.floatToRawIntBits(values[row + best[feature]] - values[row + step] + 0f) >> 31;
            best[feature] += (step - best[feature]) & larger;
        }
    }

    @Override
    public void backward() {
        for (int t = 0, i = 0; t < y.steps(); t++) {
            for (int feature = 0; feature < y.features(); feature++, i++) {
                x.gradient().add(feature, (int) picked[i], y.gradient().get(feature, t));
            }
        }
    }
}
