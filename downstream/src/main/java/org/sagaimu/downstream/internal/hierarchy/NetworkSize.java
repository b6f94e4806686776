package org.sagaimu.downstream.internal.hierarchy;

import java.io.Serializable;
import java.util.List;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Operations;
import org.sagaimu.nn.internal.graph.Outputs;

/**
 * The size of one level of a network.
 *
 * @param multiplyAdds for one of its windows
 */
public record NetworkSize(String name, int parameters, long multiplyAdds) implements Serializable {
    /** The two levels of a hierarchical model. */
    public static List<NetworkSize> ofLevels(Graph model) {
        return List.of(
                of("low level", Hierarchy.encoderOf(model)),
                of("", model.upTo(Outputs.LOGITS)).without("high level", model.upTo(Outputs.EMBEDDING)));
    }

    public static NetworkSize of(String name, Graph graph) {
        return new NetworkSize(name, graph.learnedCount(), Operations.multiplyAdds(graph));
    }

    /** What is left of this when a part is taken away. */
    private NetworkSize without(String rest, Graph part) {
        return new NetworkSize(rest, parameters - part.learnedCount(), multiplyAdds - Operations.multiplyAdds(part));
    }
}
