package org.sagaimu.pretrain.internal.feature;

import java.util.List;
import java.util.Optional;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Parameter;
import org.sagaimu.nn.internal.inference.Standardisation;

/**
 * Statistics, correlations and band powers of each device's channels, both as recorded and relative to gravity. They
 * are layers, and so they export with a model. Each feature is standardised, and asinh then shortens its tails.
 */
public final class HandcraftedFeatures {
    private static final String NAME = "hand_made";

    /** Gravity is the mean acceleration within this time on each side, which spans a stride. */
    private static final double GRAVITY_RADIUS_S = 0.75;

    private HandcraftedFeatures() {}

    /** Adds the layers to a window. Their standardisation is still to be measured. */
    public static Node of(Node window, Windowing windowing) {
        int radius = (int) Math.round(GRAVITY_RADIUS_S * windowing.rateHz());
        return window.perGroup(windowing.sensorChannels().size(), device -> ofDevice(device, radius))
                .standardised(NAME)
                .then(new Layer.Asinh(1));
    }

    /** Ten bands cover the whole spectrum, and four narrow ones the slow movements at its low end. */
    private static Node ofDevice(Node device, int radius) {
        Node channels = Node.stack(device, device.then(new Layer.GravityFrame(radius)));
        int bins = device.shape().steps() / 2;
        int narrow = Math.max(1, bins / 30);
        int wide = Math.max(1, bins / 10);
        return Node.stack(
                channels.then(new Layer.Statistics()),
                channels.then(new Layer.LogSpectrum(1, narrow, Math.min(4, bins), false)),
                channels.then(new Layer.LogSpectrum(1, wide, bins / wide, false)));
    }

    /** A network whose embedding is the features, standardised on some windows. */
    public static Network fit(Windowing windowing, List<float[]> windows, Engine engine) {
        Node features = of(Node.input(windowing.channels().size(), windowing.length()), windowing);
        return Standardisation.fit(Network.random(Graph.of(Outputs.EMBEDDING, features), 0), windows, engine);
    }

    /** The features, if a graph already computes them. */
    public static Optional<Node> in(Graph graph) {
        return graph.nodes().stream()
                .filter(node -> node.layer() instanceof Layer.Asinh
                        && node.inputs().get(0).layer() instanceof Layer.Scale scale
                        && Parameter.isStatistic(scale.name())
                        && scale.name().endsWith("." + NAME))
                .findFirst();
    }
}
