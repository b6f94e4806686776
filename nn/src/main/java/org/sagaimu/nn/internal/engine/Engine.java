package org.sagaimu.nn.internal.engine;

import java.util.List;
import java.util.Set;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Network;

/** Something that runs graphs. Engines agree on every layer and loss up to rounding. */
@FunctionalInterface
public interface Engine {
    /**
     * Prepares a graph to be run many times.
     *
     * @param terms the losses to add up; none for a session that only predicts
     * @param frozen the parameters whose gradient stays zero
     */
    Session open(Graph graph, List<Term> terms, Set<String> frozen);

    /** A session that only predicts, with the network's values loaded. */
    default Session open(Network network) {
        Session session = open(network.graph(), List.of(), Set.of());
        session.load(network.values());
        return session;
    }
}
