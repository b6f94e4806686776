package org.sagaimu.nn.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.engine.Session;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.inference.Inference;
import org.sagaimu.nn.internal.inference.KeptSessions;

class KeptSessionsTest {
    private static final Graph GRAPH = Graph.of("y", Node.input(1, 1).then(new Layer.Linear("only", 1)));

    private final List<Session> opened = new ArrayList<>();
    private final Engine kept = new KeptSessions((graph, terms, frozen) -> {
        opened.add(new FirstParameter());
        return opened.get(opened.size() - 1);
    });

    private static final class FirstParameter implements Session {
        private float value;

        @Override
        public void load(float[] parameters) {
            value = parameters[0];
        }

        @Override
        public void predict(Batch batch, String output, float[][] into) {
            into[0][0] = value;
        }

        @Override
        public double gradient(Batch batch, float[] gradient) {
            throw new UnsupportedOperationException();
        }

        @Override
        public void close() {
            value = Float.NaN;
        }
    }

    private float predict(Network network) {
        return Inference.outputs(network, "y", List.of(new float[1]), kept)[0][0];
    }

    @Test
    void eachNetworkOpensOneSessionForAllItsWindows() {
        Network one = new Network(GRAPH, new float[] {1, 0});
        Network two = new Network(GRAPH, new float[] {2, 0});
        assertThat(List.of(one, two, one, two)).map(this::predict).containsExactly(1f, 2f, 1f, 2f);
        assertThat(opened).hasSize(2);
    }

    @Test
    void aSessionInUseIsNotLentAgain() {
        Network network = new Network(GRAPH, new float[] {1, 0});
        Session busy = kept.open(network);
        predict(network);
        busy.close();
        predict(network);
        assertThat(opened).hasSize(2);
    }
}
