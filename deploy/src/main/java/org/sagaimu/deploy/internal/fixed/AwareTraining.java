package org.sagaimu.deploy.internal.fixed;

import java.util.List;
import java.util.stream.IntStream;
import org.sagaimu.downstream.internal.neural.Classification;
import org.sagaimu.downstream.internal.neural.NeuralClassifier;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.engine.Session;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Parameter;
import org.sagaimu.nn.internal.graph.Shape;
import org.sagaimu.nn.internal.train.Checkpoint;
import org.sagaimu.nn.internal.train.LearningRateSchedule;
import org.sagaimu.nn.internal.train.Objective;
import org.sagaimu.nn.internal.train.Schedule;
import org.sagaimu.nn.internal.train.Trainer;

/**
 * Quantisation-aware training, without labels: under rounded weights and activations, the network learns the predictions
 * that it gave in floating point. Gradients pass straight through to the unrounded weights.
 */
final class AwareTraining {
    private static final Schedule SCHEDULE = new Schedule(1, 300, 64, 2e-4, LearningRateSchedule.COSINE);

    private AwareTraining() {}

    static Network tune(Scales scales, List<float[]> windows, Engine engine) {
        Network exact = scales.network();
        Shape input = exact.graph().input();
        Graph graph = new Graph(exact.graph()
                .on(
                        Node.input(input.features(), input.steps()),
                        (node, copy) -> scales.isStored(node)
                                ? copy.then(new Layer.Round(scales.precision().bits(), scales.of(node)))
                                : copy));
        float[][] targets = new NeuralClassifier(exact).probabilities(windows, input.steps(), engine);
        Objective objective = new Classification(
                graph,
                (item, random, into) -> System.arraycopy(windows.get(item), 0, into, 0, into.length),
                targets,
                1);
        Engine rounding = (own, terms, frozen) -> new RoundingSession(engine.open(own, terms, frozen), own, scales);
        return new Trainer(rounding, SCHEDULE, 0)
                .train(objective, Checkpoint.start(Network.of(graph, exact.tensors())), List.of())
                .network();
    }

    private record RoundingSession(Session inner, Graph graph, Scales scales) implements Session {
        @Override
        public void load(float[] parameters) {
            float[] rounded = parameters.clone();
            for (Parameter parameter : graph.parameters()) {
                if (!Parameter.isStatistic(parameter.name())) {
                    int fraction = scales.of(parameter);
                    int first = graph.offset(parameter);
                    IntStream.range(first, first + parameter.size())
                            .forEach(i -> rounded[i] = scales.precision().rounded(parameters[i], fraction));
                }
            }
            inner.load(rounded);
        }

        @Override
        public void predict(Batch batch, String output, float[][] into) {
            inner.predict(batch, output, into);
        }

        @Override
        public double gradient(Batch batch, float[] gradient) {
            return inner.gradient(batch, gradient);
        }

        @Override
        public void close() {
            inner.close();
        }
    }
}
