package org.sagaimu.nn.internal.train;

import java.util.List;
import org.sagaimu.nn.internal.graph.Network;

/** Everything that training needs in order to go on, with the mean loss of each finished epoch, and the {@link LossCurves} so far. */
public record Checkpoint(Network network, Optimizer.State optimizer, List<Double> losses, List<CurvePoint> curves) {
    public Checkpoint {
        losses = List.copyOf(losses);
        curves = List.copyOf(curves);
    }

    public static Checkpoint start(Network network) {
        return new Checkpoint(network, Optimizer.State.start(network.values().length), List.of(), List.of());
    }

    public int epochs() {
        return losses.size();
    }
}
