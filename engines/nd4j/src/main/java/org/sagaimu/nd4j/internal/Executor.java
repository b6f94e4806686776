package org.sagaimu.nd4j.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.nd4j.autodiff.samediff.SameDiff;
import org.nd4j.autodiff.samediff.internal.InferenceSession;
import org.nd4j.linalg.api.ndarray.INDArray;

/** SameDiff's executor, with its memory in an {@link Arena} and a search that scales to unrolled recurrent layers. */
final class Executor extends InferenceSession {
    private final Arena arena;

    Executor(SameDiff sd, Arena arena) {
        super(sd);
        this.arena = arena;
        setMmgr(arena);
    }

    /** Computes the named variables, each flat in row-major order, and keeps nothing. */
    List<float[]> compute(Map<String, INDArray> placeholders, List<String> names) {
        sameDiff.getSessions().put(Thread.currentThread().getId(), this);
        try (arena) {
            Map<String, INDArray> results = sameDiff.output(placeholders, names);
            return names.stream()
                    .map(name -> arena.read(requireNonNull(results.get(name))))
                    .toList();
        } finally {
            // SameDiff would remember the id of every array it has ever released.
            freedArrays.clear();
        }
    }

    /**
     * Finds what the outputs depend on, visiting each operator once. The original visits it once for each path that
     * leads to it, before every run, which for three recurrent layers takes minutes.
     */
    @Override
    protected void initSubgraph(Set<String> outputs) {
        Deque<String> pending = new ArrayDeque<>(outputs);
        while (!pending.isEmpty()) {
            String variable = pending.pop();
            subgraph.add(variable);
            String op = requireNonNull(sameDiff.getVariables().get(variable)).getOutputOfOp();
            if (op != null && subgraphOps.add(op)) {
                // Every operator in use has inputs, and none has control dependencies.
                pending.addAll(requireNonNull(sameDiff.getOps().get(op)).getInputsToOp());
            }
        }
    }
}
