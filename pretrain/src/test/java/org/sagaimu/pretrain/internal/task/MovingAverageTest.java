package org.sagaimu.pretrain.internal.task;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Tensor;

class MovingAverageTest {
    @Test
    void theTeacherStartsAsACopyAndFollowsTheStudentByItsMomentum() {
        Node student = Node.input(1, 1).then(new Layer.Linear("w", 1));
        MovingAverage average = new MovingAverage(Graph.of(Outputs.EMBEDDING, student), "teacher.", 0.75);
        Graph both = new Graph(Map.of("a", student, "b", average.output()));
        Map<String, Tensor> tensors = new Network(both, new float[] {8, 4, 0, 0}).tensors();
        average.initialise(tensors);
        float[] values = Network.of(both, tensors).values();
        assertThat(values).containsExactly(8, 4, 8, 4);
        values[0] = 0;
        average.update(both, values);
        assertThat(values).containsExactly(0, 4, 6, 4);
        assertThat(both.output("b").layer()).isInstanceOf(Layer.StopGradient.class);
    }
}
