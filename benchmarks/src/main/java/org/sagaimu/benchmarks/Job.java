package org.sagaimu.benchmarks;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Operations;

/**
 * What every contestant computes in a workload: the same weights, losses and examples.
 *
 * @param terms none for a job that only predicts
 * @param batches gives a batch of so many examples
 */
record Job(Network network, List<Term> terms, Set<String> frozen, IntFunction<Batch> batches) {
    Graph graph() {
        return network.graph();
    }

    boolean trains() {
        return !terms.isEmpty();
    }

    /** A batch that is drawn in advance. */
    List<Example> examples(int size) {
        Batch batch = batches.apply(size);
        List<Example> examples = IntStream.range(0, size)
                .mapToObj(index -> new Example(graph(), terms))
                .toList();
        IntStream.range(0, size).forEach(index -> batch.fill(index, examples.get(index)));
        return examples;
    }

    /** In the matrix products of one example. The backward pass repeats a product for each operand that needs a gradient. */
    long multiplyAdds() {
        Set<Node> learning = new HashSet<>();
        long sum = 0;
        for (Node node : graph().nodes().subList(1, graph().nodes().size())) {
            boolean toInput = node.inputs().stream().anyMatch(learning::contains);
            boolean toWeights = trains() && node.parameters().stream().anyMatch(own -> !frozen.contains(own.name()));
            if (toInput || toWeights) {
                learning.add(node);
            }
            // Attention has two inputs in each product, and a nested graph has layers after its first.
            int backward = toInput || (toWeights && node.layer() instanceof Layer.Each) ? 2 : toWeights ? 1 : 0;
            sum += Operations.multiplyAdds(node) * (1 + backward);
        }
        return sum;
    }
}
