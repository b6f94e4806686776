package org.sagaimu.nn.internal.train;

import java.util.List;
import java.util.Set;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;

/** What to learn: a graph, its losses, and the way to turn an item of data into examples. */
public interface Objective {
    Graph graph();

    List<Term> terms();

    /** How many items one epoch visits. */
    int items();

    /** How many examples each item gives. They are neighbours in their batch. */
    default int views() {
        return 1;
    }

    /** The parameters that keep their values. */
    default Set<String> frozen() {
        return Set.of();
    }

    /** Writes one example, drawing only from its own random stream. Several threads call this at once. */
    void fill(int item, int view, Example example);
}
