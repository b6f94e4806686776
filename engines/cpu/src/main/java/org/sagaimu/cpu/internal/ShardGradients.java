package org.sagaimu.cpu.internal;

import java.util.ArrayList;
import java.util.List;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.cpu.internal.op.Gradient;
import org.sagaimu.cpu.internal.op.Weight;

/** Each shard's gradients of the parameters that learn, until they are added up in the order of the shards. */
final class ShardGradients {
    private final List<Weight> weights;
    private final Kernels kernels;
    private final List<Gradient[]> shards = new ArrayList<>();
    private final Matrix[] totals;
    private final Matrix[] scratch;

    ShardGradients(List<Weight> weights, Kernels kernels) {
        this.weights = weights;
        this.kernels = kernels;
        totals = allocate();
        scratch = allocate();
    }

    private Matrix[] allocate() {
        return weights.stream().map(weight -> weight.allocateGradient(kernels)).toArray(Matrix[]::new);
    }

    /** Makes room for this many shards. */
    void reserve(int count) {
        while (shards.size() < count) {
            shards.add(weights.stream()
                    .map(weight -> new Gradient(weight, kernels))
                    .toArray(Gradient[]::new));
        }
    }

    Gradient[] of(int shard) {
        return shards.get(shard);
    }

    /** {@code factor} times the sum of one parameter's gradients in the first shards. Threads may take one each. */
    Matrix total(int parameter, int count, float factor, Kernels own) {
        Matrix total = totals[parameter];
        total.clear();
        for (int shard = 0; shard < count; shard++) {
            own.addScaled(of(shard)[parameter].read(scratch[parameter], own), factor, total);
        }
        return total;
    }
}
