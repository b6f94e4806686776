package org.sagaimu.downstream.internal.neural;

import java.util.Set;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Split;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Pooling;
import org.sagaimu.nn.internal.inference.Inference;
import org.sagaimu.nn.internal.inference.Standardisation;

/**
 * A window as one standardised vector: the moments of its embedding, its posture, the level of each channel in coarse
 * bands, and the finer shape of each sensor's spectrum, which holds the cadence whichever way the device is turned.
 */
public final class SpectralFeatures {
    private static final String OUTPUT = "features";
    private static final String POSTURE = "head.posture";
    private static final String SCALE = "head.scale";
    private static final int MAX_SAMPLED = 5000;

    /** They keep the values that they start with. */
    static final Set<String> FIXED = Set.of(POSTURE + ".weight", POSTURE + ".bias", SCALE + ".gamma", SCALE + ".beta");

    private final Network network;

    /** Standardises on an even sample of {@code windows}. */
    public SpectralFeatures(Network encoder, Dataset data, int[] windows, long seed, Engine engine) {
        Network raw = encoder.extendTo(Graph.of(OUTPUT, of(encoder.graph().output(Outputs.EMBEDDING))), seed);
        int[] sample = Split.evenSample(windows, MAX_SAMPLED);
        network = Standardisation.fit(raw, raw.graph().output(OUTPUT), 1e-4, data.windows(sample), engine);
    }

    /** Whether a network computes these features, which must then be standardised before it is trained. */
    public static boolean arePartOf(Graph graph) {
        return graph.parameterNames().containsAll(FIXED);
    }

    /** The features, from an embedding and the window behind it. */
    public static Node of(Node embedding) {
        Node window = Graph.of(OUTPUT, embedding).nodes().get(0);
        int bins = window.shape().steps() / 2;
        int coarse = Math.max(1, bins / 15);
        int fine = Math.max(1, bins / 60);
        return Node.stack(
                        embedding.moments(),
                        // Spread over more features, or the direction of gravity would count for nothing among the
                        // rest.
                        window.then(new Layer.Pool(Pooling.MEAN), new Layer.Linear(POSTURE, 16)),
                        window.then(new Layer.LogSpectrum(1, coarse, bins / coarse, false)),
                        window.then(new Layer.LogSpectrum(Sensor.AXES, fine, bins * 3 / 5 / fine, true)))
                .then(new Layer.Scale(SCALE));
    }

    /** The encoder with the standardisation, for a head to start from. */
    public Network network() {
        return network;
    }

    /** {@code [window][feature]}. */
    public float[][] vectors(Dataset data, int[] windows, Engine engine) {
        return Inference.outputs(network, OUTPUT, data.windows(windows), engine);
    }
}
