package org.sagaimu.pretrain.internal.task;

import java.util.Map;
import java.util.Optional;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.train.Objective;

/** A training objective of which only a part is kept afterwards. */
public interface PretrainingObjective extends Objective {
    /** The network of the backbone's file, which takes one window. */
    Graph windowNetwork();

    /** The network that takes a clip, if the objective has one. */
    default Optional<Graph> clipNetwork() {
        return Optional.empty();
    }

    /** Sets those of the randomly drawn {@code tensors} that depend on the data or on each other. */
    void initialise(Map<String, Tensor> tensors, Engine engine);
}
