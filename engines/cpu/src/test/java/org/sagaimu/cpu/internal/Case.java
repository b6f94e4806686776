package org.sagaimu.cpu.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.sagaimu.core.internal.Seeds;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.engine.Session;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Pooling;

/** A small network around one layer or loss, with seeded parameters and examples. */
record Case(String name, Graph graph, List<Term> terms) implements Batch {
    static final String OUT = "out";
    private static final int EXAMPLES = 6;

    record Result(double loss, float[] gradient) {}

    /** Every layer and loss, at sizes that are not multiples of any tile or vector. */
    static List<Case> all() {
        List<Case> cases = new ArrayList<>();
        for (int[] size : new int[][] {{1, 1}, {7, 13}, {18, 33}, {4, 207}}) {
            cases.addAll(layers(stem(size[0], size[1])));
        }
        for (int features : new int[] {2, 13, 37}) {
            Node vector = stem(features, 1);
            for (Loss loss : List.of(
                    new Loss.CrossEntropy(),
                    new Loss.BinaryCrossEntropy(),
                    new Loss.Contrastive(0.5),
                    new Loss.GroupedContrastive(0.5))) {
                cases.add(new Case(loss + " on " + features, Graph.of(OUT, vector), List.of(new Term(OUT, loss))));
            }
        }
        for (Loss loss : List.of(
                new Loss.Alignment(true, 1),
                new Loss.Alignment(true, 2),
                new Loss.Alignment(false, 1),
                new Loss.Alignment(false, 3))) {
            cases.add(new Case(loss.toString(), Graph.of(OUT, stem(12, 1)), List.of(new Term(OUT, loss, 0.01))));
        }
        for (Node y : List.of(
                nested(),
                stem(5, 33)
                        .then(
                                new Layer.Convolution("first", 18, 5, 2, 2),
                                new Layer.LeakyRelu(),
                                new Layer.Convolution("second", 20, 3, 2, 1)),
                stem(18, 33).then(new Layer.Lstm("layer", 17)),
                stem(7, 13).then(new Layer.Gru("layer", 16)),
                stem(7, 13).then(new Layer.Round(4, 3)),
                stopped())) {
            cases.add(new Case(
                    y.layer().getClass().getSimpleName(),
                    Graph.of(OUT, y),
                    List.of(new Term(OUT, new Loss.SquaredError()))));
        }
        for (Layer spectrum : List.of(
                new Layer.LogSpectrum(1, 4, 4, false),
                new Layer.LogSpectrum(3, 1, 13, true),
                new Layer.FiveFeatures(),
                new Layer.Median(),
                new Layer.GravityFrame(4),
                new Layer.Statistics(),
                new Layer.Asinh(15))) {
            Node y = Node.input(6, 33).then(spectrum, new Layer.Linear("layer", 5));
            cases.add(new Case(spectrum.toString(), Graph.of(OUT, y), List.of(new Term(OUT, new Loss.SquaredError()))));
        }
        Node devices = Node.input(12, 9)
                .perGroup(6, device -> device.then(new Layer.GravityFrame(15), new Layer.Statistics()));
        cases.add(new Case(
                "features of two devices in a short window",
                Graph.of(OUT, devices.then(new Layer.Linear("layer", 5))),
                List.of(new Term(OUT, new Loss.SquaredError()))));
        cases.add(new Case(
                "a contrast of several steps",
                Graph.of(OUT, stem(4, 3)),
                List.of(new Term(OUT, new Loss.Contrastive(0.5)))));
        Node shared = stem(6, 13).then(new Layer.Linear("twice", 6), new Layer.Gelu(), new Layer.Linear("twice", 6));
        cases.add(new Case(
                "shared weights under two losses",
                new Graph(Map.of(OUT, shared, "pooled", shared.then(new Layer.Pool(Pooling.MEAN)))),
                List.of(
                        new Term(OUT, new Loss.SquaredError(), 0.7),
                        new Term("pooled", new Loss.Contrastive(0.5), 0.3))));
        return cases;
    }

    /** The stem feeds the output twice, once behind a stopped gradient, where another layer feeds it too. */
    private static Node stopped() {
        Node x = stem(7, 13);
        return x.plus(x.then(new Layer.Linear("behind", 7), new Layer.StopGradient(), new Layer.Linear("layer", 7)));
    }

    /** Tiles along time, and in those along the features, with dropout at both depths. */
    private static Node nested() {
        return stem(4, 15)
                .perSubwindow(
                        5,
                        part -> part.then(new Layer.Linear("outer", 3), new Layer.Dropout(0.3))
                                .perChannel(channel -> channel.then(
                                        new Layer.Convolution("inner", 2, 3, 2, 1),
                                        new Layer.Dropout(0.3),
                                        new Layer.Lstm("cell", 2))));
    }

    /** A linear layer comes first, so that its parameters test the gradient of the next layer's input. */
    static Node stem(int features, int steps) {
        return Node.input(3, steps).then(new Layer.Linear("stem", features));
    }

    private static List<Case> layers(Node x) {
        int features = x.shape().features();
        int steps = x.shape().steps();
        Node second = x.then(new Layer.Linear("second", features));
        Node third = x.then(new Layer.Linear("third", features));
        return Stream.of(
                        x.then(new Layer.Linear("layer", 19)),
                        x.then(new Layer.Convolution("layer", 5, 3, 1, 1)),
                        x.then(new Layer.Convolution("layer", 7, 5, 2, 3)),
                        x.then(new Layer.LayerNorm("layer", 1e-2)),
                        x.then(new Layer.Convolution("layer", 4, 3, 1, 4, 4)),
                        x.then(new Layer.Convolution("layer", 20, 3, 1, 2, 2)),
                        x.then(new Layer.Linear("wider", 6), new Layer.GroupNorm(2)),
                        x.then(new Layer.LeakyRelu()),
                        x.then(new Layer.MaxPool(Math.min(2, steps))),
                        x.then(new Layer.Reshape(steps)),
                        x.then(new Layer.Position("layer")),
                        x.plus(second),
                        Node.of(new Layer.Attention(features % 2 == 0 ? 2 : 1), x, second, third),
                        x.then(new Layer.Gelu()),
                        x.then(new Layer.Relu()),
                        x.then(new Layer.Gru("layer", features == 7 ? 17 : 3)),
                        x.then(new Layer.Pool(Pooling.LAST)),
                        x.then(new Layer.Pool(Pooling.MEAN)),
                        x.then(new Layer.Pool(Pooling.MAX)),
                        x.then(new Layer.Pool(Pooling.DEVIATION)),
                        x.then(new Layer.Scale("layer")),
                        Node.stack(x, x.then(new Layer.Linear("other", 5)), second),
                        x.then(new Layer.Unpatch(features % 2 == 0 ? 2 : features)),
                        x.then(new Layer.Slice(steps / 3, steps / 2 + 1)),
                        Node.of(new Layer.Join(3), x, second, x),
                        x.then(new Layer.Dropout(0.3)))
                .map(y -> new Case(
                        y.layer() + " on " + x.shape(),
                        Graph.of(OUT, y),
                        List.of(new Term(OUT, new Loss.SquaredError()))))
                .toList();
    }

    /** Jittered, so that no gain is exactly one and no bias exactly zero. */
    float[] parameters() {
        float[] values = Network.random(graph, 1).values();
        Random random = new Random(2);
        for (int i = 0; i < values.length; i++) {
            values[i] += 0.1f * (float) random.nextGaussian();
        }
        return values;
    }

    Result differentiate(Engine engine, Set<String> frozen) {
        try (Session session = engine.open(graph, terms, frozen)) {
            float[] gradient = new float[graph.parameterCount()];
            session.load(parameters());
            // Twice, so that anything left over from a step would show.
            session.gradient(this, gradient);
            return new Result(session.gradient(this, gradient), gradient);
        }
    }

    float[][] predict(Engine engine) {
        try (Session session = engine.open(new Network(graph, parameters()))) {
            float[][] outputs = new float[EXAMPLES][graph.output(OUT).shape().size()];
            session.predict(Batch.of(inputs()), OUT, outputs);
            return outputs;
        }
    }

    private float[][] inputs() {
        float[][] inputs = new float[EXAMPLES][];
        for (int index = 0; index < EXAMPLES; index++) {
            Example example = new Example(graph, terms);
            fill(index, example);
            inputs[index] = example.input();
        }
        return inputs;
    }

    @Override
    public int size() {
        return EXAMPLES;
    }

    @Override
    public void fill(int index, Example example) {
        example.reseed(Seeds.derive(3, index));
        for (int i = 0; i < example.input().length; i++) {
            example.input()[i] = (float) example.random().nextGaussian();
        }
        for (int term = 0; term < terms.size(); term++) {
            for (int i = 0; i < example.target(term).length; i++) {
                example.target(term)[i] = example.random().nextFloat();
                example.weight(term)[i] = example.random().nextFloat() / example.target(term).length;
            }
            if (terms.get(term).loss() instanceof Loss.GroupedContrastive) {
                example.target(term)[0] = index % 4;
            }
        }
    }

    @Override
    public String toString() {
        return name;
    }
}
