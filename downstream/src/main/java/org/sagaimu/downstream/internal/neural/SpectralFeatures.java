package org.sagaimu.downstream.internal.neural;

import java.util.Set;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Split;
import org.sagaimu.downstream.internal.head.SpectralHead;
import org.sagaimu.nn.internal.block.GraphTensor;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.inference.Inference;
import org.sagaimu.nn.internal.inference.Standardisation;

/** The {@linkplain SpectralHead#features features of the spectral head}, standardised before the head is trained. */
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
        Node embedding = encoder.graph().output(Outputs.EMBEDDING);
        Node features = GraphTensor.node(SpectralHead.features(GraphTensor.inHead(embedding)));
        Network raw = encoder.extendTo(Graph.of(OUTPUT, features), seed);
        int[] sample = Split.evenSample(windows, MAX_SAMPLED);
        network = Standardisation.fit(raw, raw.graph().output(OUTPUT), 1e-4, data.windows(sample), engine);
    }

    /** Whether a network computes these features, which must then be standardised before it is trained. */
    public static boolean arePartOf(Graph graph) {
        return graph.parameterNames().containsAll(FIXED);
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
