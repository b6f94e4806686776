package org.sagaimu.cpu.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Parameter;

/** Each shard's gradients of the trunk's parameters, until they are added up in the order of the shards. */
final class ShardGradients {
    private final Parameter[] parameters;
    private final Function<Parameter, Matrix> allocate;
    private final Map<String, List<Matrix>> byShard = new HashMap<>();
    private int reserved;

    ShardGradients(List<Parameter> parameters, Function<Parameter, Matrix> allocate) {
        this.parameters = parameters.toArray(Parameter[]::new);
        this.allocate = allocate;
        parameters.forEach(parameter -> byShard.put(parameter.name(), new ArrayList<>()));
    }

    /** Makes room for this many shards. */
    void reserve(int shards) {
        for (; reserved < shards; reserved++) {
            for (Parameter parameter : parameters) {
                of(parameter).add(allocate.apply(parameter));
            }
        }
    }

    private List<Matrix> of(Parameter parameter) {
        return byShard.getOrDefault(parameter.name(), List.of());
    }

    /** Takes the sums of a worker that has just finished a shard. */
    void take(Worker worker, int shard) {
        for (Parameter parameter : parameters) {
            worker.drain(parameter, of(parameter).get(shard));
        }
    }

    /** Adds one parameter's gradients in the first shards. Threads may take a parameter each. */
    void addTo(Matrix sum, Parameter parameter, int shards, Kernels kernels) {
        List<Matrix> own = of(parameter);
        for (int shard = 0; shard < Math.min(shards, own.size()); shard++) {
            kernels.addScaled(own.get(shard), 1, sum);
        }
    }
}
