package org.sagaimu.cpu.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sagaimu.cpu.internal.kernel.PlainKernels;
import org.sagaimu.nd4j.internal.Nd4jEngine;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.engine.Session;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Pooling;
import org.sagaimu.nn.internal.train.Adam;

/** What every engine must agree on. It lies in the CPU engine's package to share that module's {@link Case}s. */
class EngineContractTest {
    private static final Engine SAMEDIFF = new Nd4jEngine(1);
    private static final List<Engine> HAND_WRITTEN = List.of(new CpuEngine(1), new CpuEngine(1, PlainKernels::new));
    /** As a share of the largest value: a small sum of large terms keeps their rounding. */
    private static final float TOLERANCE = 1e-4f;

    static List<Case> cases() {
        return Case.all();
    }

    @ParameterizedTest
    @MethodSource("cases")
    void outputsAgree(Case example) {
        float[][] expected = example.predict(SAMEDIFF);
        for (Engine engine : HAND_WRITTEN) {
            assertClose(example.predict(engine), expected);
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void lossesAndGradientsAgree(Case example) {
        assertGradientsAgree(example, Set.of());
    }

    @Test
    void frozenAndUnusedParametersGetNoGradient() {
        Node stem = Case.stem(5, 9);
        Graph graph = new Graph(Map.of(
                "idle",
                stem.then(new Layer.Linear("idle", 2)),
                Case.OUT,
                stem.then(new Layer.Dropout(0.5), new Layer.Linear("head", 4))));
        Case example = withLoss(graph, new Loss.SquaredError());
        assertGradientsAgree(example, Set.of("stem.weight", "head.bias"));
        assertGradientsAgree(example, graph.parameterNames());
    }

    @Test
    void aStillWindowGivesItsGradientToOneOfTheEqualMaxima() {
        Case example = withLoss(
                Graph.of(Case.OUT, Case.stem(5, 9).then(new Layer.Pool(Pooling.MAX))), new Loss.SquaredError());
        assertTrainingAgrees(example, batch(example, 3, filled -> Arrays.fill(filled.input(), 1)));
    }

    @Test
    void hugeLogitsDoNotOverflow() {
        for (Loss loss : List.of(new Loss.CrossEntropy(), new Loss.BinaryCrossEntropy())) {
            Case example = withLoss(Graph.of(Case.OUT, Case.stem(5, 1)), loss);
            assertTrainingAgrees(example, batch(example, 3, filled -> filled.input()[0] = 1e4f));
        }
    }

    @Test
    void trainingFollowsOneCurveThroughBatchesOfAnySize() {
        Case example = withLoss(deepGraph(), new Loss.CrossEntropy());
        assertTrainingAgrees(example, batch(example, 5), batch(example, 1), batch(example, 41), batch(example, 5));
    }

    @Test
    void batchesOfAnySizeArePredicted() {
        Case example = withLoss(deepGraph(), new Loss.CrossEntropy());
        try (Session ours = open(HAND_WRITTEN.get(0), example);
                Session theirs = open(SAMEDIFF, example)) {
            for (int size : new int[] {1, 129, 0, 2}) {
                float[][] found = new float[size][3];
                float[][] expected = new float[size][3];
                ours.predict(batch(example, size), Case.OUT, found);
                theirs.predict(batch(example, size), Case.OUT, expected);
                assertClose(found, expected);
            }
        }
    }

    @Test
    void aContrastiveBatchHoldsPairs() {
        Case example = withLoss(Graph.of(Case.OUT, Case.stem(4, 3)), new Loss.Contrastive(0.1));
        assertTrainingAgrees(example, batch(example, 40), batch(example, 4));
        for (Engine engine : List.of(SAMEDIFF, HAND_WRITTEN.get(0))) {
            assertThatThrownBy(() -> train(engine, example, batch(example, 3))).hasMessageContaining("holds pairs");
        }
    }

    private static Graph deepGraph() {
        Node x = Case.stem(4, 6).then(new Layer.Position("position"), new Layer.LayerNorm("norm", 1e-12));
        Node summary = Node.of(new Layer.Attention(2), x, x, x)
                .plus(x)
                .perSubwindow(
                        3, part -> part.then(new Layer.Convolution("filter", 5, 3, 1, 1), new Layer.Pool(Pooling.MAX)))
                .then(new Layer.Gru("gru", 4), new Layer.Pool(Pooling.MEAN), new Layer.Dropout(0.2));
        return Graph.of(Case.OUT, summary.then(new Layer.Linear("head", 3)));
    }

    private static Case withLoss(Graph graph, Loss loss) {
        return new Case(loss.toString(), graph, List.of(new Term(Case.OUT, loss)));
    }

    private static Batch batch(Case source, int size) {
        return batch(source, size, unchanged -> {});
    }

    private static Batch batch(Case source, int size, Consumer<Example> change) {
        return new Batch() {
            @Override
            public int size() {
                return size;
            }

            @Override
            public void fill(int index, Example example) {
                source.fill(index, example);
                change.accept(example);
            }
        };
    }

    private static Session open(Engine engine, Case example) {
        Session session = engine.open(example.graph(), example.terms(), Set.of());
        session.load(example.parameters());
        return session;
    }

    /** The loss and the gradient of each step. */
    private static List<Case.Result> train(Engine engine, Case example, Batch... batches) {
        float[] parameters = example.parameters();
        Adam adam = new Adam(parameters.length);
        List<Case.Result> steps = new ArrayList<>();
        try (Session session = open(engine, example)) {
            for (Batch batch : batches) {
                float[] gradient = new float[parameters.length];
                steps.add(new Case.Result(session.gradient(batch, gradient), gradient));
                adam.nextStep(parameters, gradient, 0.01).apply(0, parameters.length);
                session.load(parameters);
            }
        }
        return steps;
    }

    private static void assertTrainingAgrees(Case example, Batch... batches) {
        List<Case.Result> expected = train(SAMEDIFF, example, batches);
        for (Engine engine : HAND_WRITTEN) {
            List<Case.Result> found = train(engine, example, batches);
            for (int step = 0; step < batches.length; step++) {
                assertClose(found.get(step), expected.get(step));
            }
        }
    }

    private static void assertGradientsAgree(Case example, Set<String> frozen) {
        Case.Result expected = example.differentiate(SAMEDIFF, frozen);
        for (Engine engine : HAND_WRITTEN) {
            assertClose(example.differentiate(engine, frozen), expected);
        }
    }

    private static void assertClose(Case.Result found, Case.Result expected) {
        assertThat(found.loss()).isFinite().isCloseTo(expected.loss(), within(TOLERANCE * expected.loss()));
        assertClose(found.gradient(), expected.gradient());
    }

    private static void assertClose(float[][] found, float[][] expected) {
        for (int example = 0; example < expected.length; example++) {
            assertClose(found[example], expected[example]);
        }
    }

    private static void assertClose(float[] found, float[] expected) {
        float largest = 0;
        for (float value : expected) {
            largest = Math.max(largest, Math.abs(value));
        }
        assertThat(largest).isFinite();
        assertThat(found).containsExactly(expected, within(TOLERANCE * largest));
    }
}
