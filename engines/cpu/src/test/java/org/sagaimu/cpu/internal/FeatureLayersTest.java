package org.sagaimu.cpu.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Session;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;

class FeatureLayersTest {
    private static float[] apply(Layer layer, int channels, float... window) {
        Node output = Node.input(channels, window.length / channels).then(layer);
        float[][] result = new float[1][output.shape().size()];
        try (Session session = new CpuEngine(1).open(Network.random(Graph.of(Case.OUT, output), 0))) {
            session.predict(Batch.of(window), Case.OUT, result);
        }
        return result[0];
    }

    @Test
    void theStatisticsAreThoseWorkedOutByHand() {
        // Standardised, the channels are (-1, -1, -1, 3) / sqrt(3) and (1, -1, 1, -1).
        float[] expected = {
            1,
            0,
            0.549306f,
            0.693147f,
            0,
            -2,
            0,
            -2,
            0,
            2,
            4,
            2,
            4,
            2,
            1.154701f,
            0,
            1.203973f,
            0.693147f,
            -1 / 12f,
            -0.75f,
            -1 / 6f,
            0.5f,
            0,
            0,
            0,
            0,
            0,
            0,
            -0.577350f
        };
        assertThat(apply(new Layer.Statistics(), 2, 0, 0, 0, 4, 2, -2, 2, -2)).containsExactly(expected, within(1e-4f));
    }

    @Test
    void theGravityFrameIsTheOneWorkedOutByHand() {
        // Gravity is (0, 0, 1). The accelerations are (0.3, 0.4, 1.2) and (-0.3, -0.4, 0.8), the rotations (1, 0, -2)
        // and (0, 0, 3).
        float[] frame = apply(new Layer.GravityFrame(1), 6, 0.3f, -0.3f, 0.4f, -0.4f, 1.2f, 0.8f, 1, 0, 0, 0, -2, 3);
        assertThat(frame)
                .containsExactly(
                        new float[] {0.2f, -0.2f, 0.5f, 0.5f, 2, 3, 1, 0, 0.3f, -0.056602f, 0, 0}, within(1e-5f));
    }

    @Property(tries = 20, seed = "1")
    void turningTheDeviceLeavesTheGravityFrameAsItIs(@ForAll long seed) {
        Random random = new Random(seed);
        int steps = 20;
        float[] window = new float[6 * steps];
        for (int i = 0; i < window.length; i++) {
            window[i] = (float) (0.3 * random.nextGaussian()) + (i < steps ? 1 : 0);
        }
        double angle = 2 * Math.PI * random.nextDouble();
        float[] turned = window.clone();
        for (int first = 0; first < window.length; first += 3 * steps) {
            for (int i = first; i < first + steps; i++) {
                turned[i] = (float) (Math.cos(angle) * window[i] - Math.sin(angle) * window[i + steps]);
                turned[i + steps] = (float) (Math.sin(angle) * window[i] + Math.cos(angle) * window[i + steps]);
            }
        }
        Layer frame = new Layer.GravityFrame(3);
        assertThat(apply(frame, 6, turned)).containsExactly(apply(frame, 6, window), within(1e-5f));
    }
}
