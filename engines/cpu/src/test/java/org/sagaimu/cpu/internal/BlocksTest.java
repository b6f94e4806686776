package org.sagaimu.cpu.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sagaimu.core.internal.Seeds;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.engine.Session;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;

/** A batch of several blocks, through heads that share a layer with the trunk, and a decoder that most examples skip. */
class BlocksTest {
    private static final int EXAMPLES = 41;
    private static final Graph GRAPH = graph();
    private static final List<Term> TERMS =
            List.of(new Term("class", new Loss.CrossEntropy()), new Term("restored", new Loss.SquaredError(), 0.5));

    private static Graph graph() {
        Node tokens =
                Node.input(3, 9).then(new Layer.Linear("stem", 7), new Layer.Gelu(), new Layer.Linear("shared", 7));
        Node hidden = tokens.mean().then(new Layer.Linear("shared", 7), new Layer.Dropout(0.2), new Layer.GroupNorm(1));
        Node single = hidden.then(new Layer.Linear("single", 1), new Layer.Gelu());
        return new Graph(Map.of(
                "class", Node.stack(hidden, single, tokens.mean()).then(new Layer.Linear("out", 4)),
                "restored", tokens.then(new Layer.Linear("decoder", 3))));
    }

    private record Examples(int first, int size, float unmaskedWeight) implements Batch {
        @Override
        public void fill(int index, Example example) {
            int number = first + index;
            example.reseed(Seeds.derive(1, number));
            for (int i = 0; i < example.input().length; i++) {
                example.input()[i] = (float) example.random().nextGaussian();
            }
            if (unmaskedWeight >= 0) {
                Arrays.fill(example.target(0), 0);
                example.target(0)[number % 4] = 1;
                Arrays.fill(example.weight(1), number % 3 == 0 ? 0.1f : unmaskedWeight);
            }
        }
    }

    private static float[] gradient(int threads, Batch... batches) {
        float[] sum = new float[GRAPH.parameterCount()];
        try (Session session = new CpuEngine(threads).open(GRAPH, TERMS, Set.of())) {
            session.load(Network.random(GRAPH, 0).values());
            float[] own = new float[sum.length];
            for (Batch batch : batches) {
                session.gradient(batch, own);
                for (int i = 0; i < sum.length; i++) {
                    sum[i] += own[i] * batch.size() / EXAMPLES;
                }
            }
        }
        return sum;
    }

    @Test
    void theGradientIsTheMeanOfTheExamplesOwn() {
        Batch[] alone = IntStream.range(0, EXAMPLES)
                .mapToObj(number -> new Examples(number, 1, 0))
                .toArray(Batch[]::new);
        assertThat(gradient(1, new Examples(0, EXAMPLES, 0))).containsExactly(gradient(1, alone), within(1e-6f));
    }

    @Test
    void skippingTheDecoderEqualsATinyWeight() {
        assertThat(gradient(1, new Examples(0, EXAMPLES, 0)))
                .containsExactly(gradient(1, new Examples(0, EXAMPLES, 1e-12f)), within(1e-8f));
    }

    @Test
    void theBitsDoNotDependOnTheThreads() {
        assertThat(gradient(3, new Examples(0, EXAMPLES, 0))).isEqualTo(gradient(1, new Examples(0, EXAMPLES, 0)));
    }

    @Test
    void aWindowAloneHasTheBitsThatItHasInABatch() {
        try (Session session = new CpuEngine(2).open(Network.random(GRAPH, 0))) {
            float[][] together = new float[EXAMPLES][4];
            session.predict(new Examples(0, EXAMPLES, -1), "class", together);
            for (int number = 0; number < EXAMPLES; number++) {
                float[][] alone = new float[1][4];
                session.predict(new Examples(number, 1, -1), "class", alone);
                assertThat(alone[0]).isEqualTo(together[number]);
            }
        }
    }
}
