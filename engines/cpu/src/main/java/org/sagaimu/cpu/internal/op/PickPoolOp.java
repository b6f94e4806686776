package org.sagaimu.cpu.internal.op;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Pooling;

/** Each step of {@code y} is one of {@code size} steps of {@code x}: the last, or the largest. */
final class PickPoolOp implements Op {
    private final Pooling by;
    private final int size;
    private final Value x;
    private final Value y;
    /** For each step of {@code y} and then each feature, the step within its pool. */
    private final Matrix picked;

    private final Kernels kernels;
    private final Matrix byTime;
    /** The steps that each step of {@code y} is picked from. */
    private final Matrix[] pools;

    PickPoolOp(Pooling by, int size, Value x, Value y, Workspace space) {
        this.by = by;
        this.size = size;
        this.x = x;
        this.y = y;
        kernels = space.kernels();
        picked = space.keep(kernels.allocate(y.steps(), y.features()));
        byTime = space.scratch(0, x.steps(), x.features());
        pools = IntStream.range(0, y.steps())
                .mapToObj(t -> byTime.sliceRows(t * size, size))
                .toArray(Matrix[]::new);
    }

    @Override
    public void forward() {
        if (by == Pooling.MAX) {
            kernels.transpose(x.data(), byTime);
        }
        for (int t = 0; t < y.steps(); t++) {
            if (by == Pooling.MAX) {
                kernels.argmaxOfColumns(pools[t], picked.data(), picked.row(t));
            } else {
                Arrays.fill(picked.data(), picked.row(t), picked.row(t + 1), size - 1);
            }
            for (int feature = 0; feature < y.features(); feature++) {
                y.data().set(feature, t, x.data().get(feature, step(t, feature)));
            }
        }
    }

    private int step(int t, int feature) {
        return t * size + (int) picked.get(t, feature);
    }

    @Override
    public void backward() {
        for (int t = 0; t < y.steps(); t++) {
            for (int feature = 0; feature < y.features(); feature++) {
                x.gradient().add(feature, step(t, feature), y.gradient().get(feature, t));
            }
        }
    }
}
