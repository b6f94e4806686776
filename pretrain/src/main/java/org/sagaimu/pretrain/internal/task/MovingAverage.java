package org.sagaimu.pretrain.internal.task;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Parameter;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.store.GraphJson;

/**
 * A teacher whose weights are an exponential moving average of a student's (Tarvainen and Valpola 2017).
 *
 * @param student the layers that are averaged
 * @param prefix goes before the names of the teacher's weights
 */
record MovingAverage(Graph student, String prefix, double momentum) {
    MovingAverage {
        if (!(momentum >= 0 && momentum <= 1)) {
            throw new IllegalArgumentException("the momentum of a moving average is from 0 to 1, not " + momentum);
        }
    }

    /** The teacher's output on the student's input. The two share their measured statistics. */
    Node output() {
        Graph teacher =
                GraphJson.renamed(student.forInference(), name -> Parameter.isStatistic(name) ? name : prefix + name);
        return new Graph(teacher.on(student.nodes().get(0))).onlyOutput().then(new Layer.StopGradient());
    }

    /** The student's parameters that the teacher has its own copy of. */
    List<Parameter> averaged() {
        return student.parameters().stream()
                .filter(parameter -> !Parameter.isStatistic(parameter.name()))
                .toList();
    }

    void initialise(Map<String, Tensor> tensors) {
        averaged()
                .forEach(parameter ->
                        tensors.put(prefix + parameter.name(), Objects.requireNonNull(tensors.get(parameter.name()))));
    }

    void update(Graph whole, float[] values) {
        float rate = (float) (1 - momentum);
        for (Parameter parameter : averaged()) {
            int from = whole.offset(parameter);
            int to = whole.offset(new Parameter(prefix + parameter.name(), parameter.dimensions(), 0, 0));
            for (int i = parameter.size() - 1; i >= 0; i--) {
                values[to + i] += rate * (values[from + i] - values[to + i]);
            }
        }
    }
}
