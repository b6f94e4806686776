package org.sagaimu.cpu.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sagaimu.cpu.internal.kernel.PlainKernels;
import org.sagaimu.cpu.internal.op.CoupledLoss;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.engine.Session;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Parameter;

class GradientTest {
    private static final Engine VECTOR = new CpuEngine(1);
    private static final Engine PLAIN = new CpuEngine(1, PlainKernels::new);

    static List<Case> cases() {
        return Case.all();
    }

    @Test
    void theCasesCoverEveryLayerAndLoss() {
        assertThat(cases().stream()
                        .flatMap(c -> c.graph().nodes().stream())
                        .<Class<?>>map(node -> node.layer().getClass()))
                .contains(Layer.class.getPermittedSubclasses());
        assertThat(cases().stream()
                        .flatMap(c -> c.terms().stream())
                        .<Class<?>>map(term -> term.loss().getClass()))
                .contains(Loss.class.getPermittedSubclasses());
    }

    /** Rounding and a stopped gradient differ from the true slope on purpose. */
    static Stream<Case> differentiable() {
        return cases().stream()
                .filter(example -> example.graph().nodes().stream()
                        .map(Node::layer)
                        .noneMatch(layer -> layer instanceof Layer.Round || layer instanceof Layer.StopGradient));
    }

    @Test
    void stoppingTheGradientEqualsFreezingWhatComesBefore() {
        List<Term> terms = List.of(new Term(Case.OUT, new Loss.SquaredError()));
        Layer head = new Layer.Linear("head", 4);
        Case stopped =
                new Case("stopped", Graph.of(Case.OUT, Case.stem(5, 9).then(new Layer.StopGradient(), head)), terms);
        Case plain = new Case("plain", Graph.of(Case.OUT, Case.stem(5, 9).then(head)), terms);
        assertThat(stopped.predict(VECTOR)).isDeepEqualTo(plain.predict(VECTOR));
        assertThat(stopped.differentiate(VECTOR, Set.of()).gradient())
                .isEqualTo(plain.differentiate(VECTOR, Set.of("stem.weight", "stem.bias"))
                        .gradient());
    }

    @Test
    void theSigmoidLossIsTheOneWorkedOutByHand() {
        // u is (1, 0) and (0, 2), v is (3, 4) and (0, 1): the cosines are 0.6, 0, 0.8, 1, and the logits -4, -10, -2,
        // 0.
        CoupledLoss loss = CoupledLoss.of(new Loss.Alignment(true, 1), 2, 6, new PlainKernels());
        loss.outputs()[0] = new float[] {1, 0, 3, 4, 0, 0};
        loss.outputs()[1] = new float[] {0, 2, 0, 1, 0, 0};
        // log(1 + e^4) + log(1 + e^-10) + log(1 + e^-2) + log(2)
        assertThat(loss.evaluate()).isCloseTo(4.838270, within(1e-5));
        // The logits' gradients are -sigmoid(4), sigmoid(-10), sigmoid(-2) and -1/2.
        float[] first = new float[6];
        float[] second = new float[6];
        loss.gradient(0, first);
        loss.gradient(1, second);
        assertThat(first)
                .containsExactly(
                        new float[] {0, -7.855656f, -1.371412f, 1.028559f, -5.892083f, -0.981968f}, within(1e-4f));
        assertThat(second)
                .containsExactly(new float[] {0.357609f, 0, 0.000454f, 0, -4.046377f, -0.380797f}, within(1e-4f));
    }

    @ParameterizedTest
    @MethodSource("differentiable")
    void gradientsMatchFiniteDifferences(Case example) {
        for (Engine engine : List.of(VECTOR, PLAIN)) {
            float[] gradient = example.differentiate(engine, Set.of()).gradient();
            try (Session session = engine.open(example.graph(), example.terms(), Set.of())) {
                for (Parameter parameter : example.graph().parameters()) {
                    for (int part = 0; part < 3; part++) {
                        int index = example.graph().offset(parameter) + part * (parameter.size() - 1) / 2;
                        double slope = centralDifference(example, session, index);
                        assertThat((double) gradient[index])
                                .as(parameter.name())
                                .isCloseTo(slope, within(2e-4 + 0.01 * Math.abs(slope)));
                    }
                }
            }
        }
    }

    private static double centralDifference(Case example, Session session, int index) {
        float step = 0x1p-9f;
        float[] parameters = example.parameters();
        float[] unused = new float[parameters.length];
        parameters[index] += step;
        session.load(parameters);
        double above = session.gradient(example, unused);
        parameters[index] -= 2 * step;
        session.load(parameters);
        return (above - session.gradient(example, unused)) / (2 * step);
    }

    @ParameterizedTest
    @MethodSource("cases")
    void anyNumberOfThreadsGivesTheSameBits(Case example) {
        Case.Result one = example.differentiate(VECTOR, Set.of());
        Case.Result three = example.differentiate(new CpuEngine(3), Set.of());
        assertThat(three.loss()).isEqualTo(one.loss());
        assertThat(three.gradient()).isEqualTo(one.gradient());
    }

    @Test
    void freezingZeroesThoseGradientsAndKeepsTheRest() {
        Graph graph = Graph.of(Case.OUT, Case.stem(5, 9).then(new Layer.Gelu(), new Layer.Linear("head", 4)));
        Case example = new Case("frozen", graph, List.of(new Term(Case.OUT, new Loss.SquaredError())));
        float[] expected = example.differentiate(VECTOR, Set.of()).gradient();
        Arrays.fill(expected, 0, 5 * 3 + 5, 0);
        assertThat(example.differentiate(VECTOR, Set.of("stem.weight", "stem.bias"))
                        .gradient())
                .isEqualTo(expected);
    }

    @Test
    void aFailureOnAnyThreadReachesTheCaller() {
        Network network = Network.random(Graph.of(Case.OUT, Case.stem(2, 2)), 0);
        float[][] oneTooShort = {new float[6], new float[6], new float[1], new float[6]};
        try (Session session = new CpuEngine(2).open(network)) {
            assertThatThrownBy(() -> session.predict(Batch.of(oneTooShort), Case.OUT, new float[4][4]))
                    .isInstanceOf(IndexOutOfBoundsException.class);
        }
    }
}
