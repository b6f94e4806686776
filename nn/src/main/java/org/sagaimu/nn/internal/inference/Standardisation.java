package org.sagaimu.nn.internal.inference;

import java.util.List;
import org.apache.commons.math3.stat.descriptive.moment.Mean;
import org.apache.commons.math3.stat.descriptive.moment.Variance;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Parameter;

/** Sets the scale layers that give each feature zero mean and unit variance. */
public final class Standardisation {
    private static final double MIN_VARIANCE = 1e-6;
    /** A feature that varies less is only centred. Scaling it would blow up its rounding, which differs between exports. */
    private static final double CONSTANT_VARIANCE = 1e-8;

    private static final String MEASURED = "measured";

    private Standardisation() {}

    /** Measures every layer that {@link Node#standardised} made. Nested graphs are not entered. */
    public static Network fit(Network network, List<float[]> inputs, Engine engine) {
        Network fitted = network;
        for (Node node : network.graph().nodes()) {
            if (node.layer() instanceof Layer.Scale scale && Parameter.isStatistic(scale.name())) {
                fitted = fit(fitted, node, MIN_VARIANCE, inputs, engine);
            }
        }
        return fitted;
    }

    /** The {@code floor} joins each variance, so that a feature that hardly varies here does not explode elsewhere. */
    public static Network fit(Network network, Node scale, double floor, List<float[]> inputs, Engine engine) {
        Network before = Network.of(Graph.of(MEASURED, scale.inputs().get(0)), network.tensors());
        float[][] values = Inference.outputs(before, MEASURED, inputs, engine);
        int steps = scale.shape().steps();
        float[] gamma = new float[scale.shape().features()];
        float[] beta = new float[gamma.length];
        for (int feature = 0; feature < gamma.length; feature++) {
            Mean mean = new Mean();
            Variance variance = new Variance(/* isBiasCorrected= */ false);
            for (float[] value : values) {
                for (int i = feature * steps; i < (feature + 1) * steps; i++) {
                    mean.increment(value[i]);
                    variance.increment(value[i]);
                }
            }
            gamma[feature] = variance.getResult() < CONSTANT_VARIANCE
                    ? 1
                    : (float) (1 / Math.sqrt(variance.getResult() + floor));
            beta[feature] = (float) (-gamma[feature] * mean.getResult());
        }
        return network.with(scale.parameters().get(0).name(), gamma)
                .with(scale.parameters().get(1).name(), beta);
    }
}
