package org.sagaimu.deploy.internal.fixed;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Pooling;

/**
 * A layer together with the pooling and the ReLU that follow it, so that only their result is rounded and stored.
 *
 * @param pool the steps of which the largest is kept; 1 for none
 */
record Fusion(Node first, Node last, int pool, boolean relu) {
    /** The first is the input, with its standardisation if it has one. Empty if some layer has no fixed-point form. */
    static Optional<List<Fusion>> of(Graph graph) {
        List<Fusion> fusions = new ArrayList<>();
        Set<Node> taken = new HashSet<>();
        for (Node node : graph.nodes()) {
            if (taken.contains(node)) {
                continue;
            }
            Layer layer = node.layer();
            boolean filters = layer instanceof Layer.Convolution || layer instanceof Layer.Linear;
            boolean pools = layer instanceof Layer.Pool pool && (pool.by() == Pooling.MAX || pool.by() == Pooling.MEAN);
            if (!(filters || pools || layer instanceof Layer.Add || layer instanceof Layer.Input)) {
                return Optional.empty();
            }
            Fusion fusion = new Fusion(node, node, 1, false);
            for (Fusion longer = fusion; longer != null; longer = fusion.extended(graph, filters)) {
                fusion = longer;
                taken.add(fusion.last);
            }
            fusions.add(fusion);
        }
        return Optional.of(fusions);
    }

    private @Nullable Fusion extended(Graph graph, boolean filters) {
        List<Node> readers = graph.nodes().stream()
                .filter(node -> node.inputs().contains(last))
                .toList();
        if (readers.size() != 1) {
            return null;
        }
        Node next = readers.get(0);
        if (next.layer() instanceof Layer.Relu && (filters || first.layer() instanceof Layer.Add)) {
            return new Fusion(first, next, pool, true);
        } else if (next.layer() instanceof Layer.MaxPool pooling && filters && pool == 1) {
            return new Fusion(first, next, pooling.size(), relu);
        }
        return next.layer() instanceof Layer.Scale && last.layer() instanceof Layer.Input
                ? new Fusion(first, next, 1, false)
                : null;
    }
}
