package org.sagaimu.nn.internal.train;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Parameter;

/** A training objective: a graph, its losses, and the way to turn an item of data into examples. */
public interface Objective {
    Graph graph();

    List<Term> terms();

    /** How many items one epoch visits. */
    int items();

    /** How many examples each item gives. They are neighbours in their batch. */
    default int views() {
        return 1;
    }

    /** The factor on the learning rate for one parameter. Zero freezes it. */
    default double learningRateMultiplier(String parameter) {
        return 1;
    }

    default Set<String> frozen() {
        return graph().parameterNames().stream()
                .filter(name -> Parameter.isStatistic(name) || learningRateMultiplier(name) == 0)
                .collect(Collectors.toSet());
    }

    /** Changes parameters that no gradient reaches, such as a moving average, after each step of the optimizer. */
    default void afterStep(Graph trained, float[] parameters) {}

    /** Reorders one shuffled pass over the items in place, to choose which of them share a batch. */
    default void arrange(int[] order) {}

    /** Writes one example, drawing only from its own random stream. Several threads call this at once. */
    void fill(int item, int view, Example example);
}
