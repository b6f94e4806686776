package org.sagaimu.nd4j.internal;

import java.util.List;
import java.util.Set;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.engine.Session;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;

/** Runs graphs on SameDiff, with whichever ND4J backend is on the class path. */
public final class Nd4jEngine implements Engine {
    /**
     * Starts ND4J, if nothing has yet.
     *
     * @param threads for ND4J's native code. It has one pool for the whole process, so the latest engine decides.
     * @throws BackendUnavailableException if ND4J cannot start
     */
    public Nd4jEngine(int threads) {
        if (threads < 1) {
            throw new IllegalArgumentException("an engine needs at least one thread, not " + threads);
        }
        Backend.start(threads);
    }

    @Override
    public Session open(Graph graph, List<Term> terms, Set<String> frozen) {
        return new Nd4jSession(graph, terms, frozen);
    }
}
