package org.sagaimu.nn.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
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
import org.sagaimu.nn.internal.train.Adam;
import org.sagaimu.nn.internal.train.Checkpoint;
import org.sagaimu.nn.internal.train.DivergedException;
import org.sagaimu.nn.internal.train.LearningRateSchedule;
import org.sagaimu.nn.internal.train.Objective;
import org.sagaimu.nn.internal.train.Optimizer;
import org.sagaimu.nn.internal.train.Schedule;
import org.sagaimu.nn.internal.train.Trainer;
import org.sagaimu.nn.internal.train.TrainingListener;

class TrainerTest {
    private static final Graph GRAPH = Graph.of("y", Node.input(1, 1).then(new Layer.Linear("line", 1)));

    private int stepsPerEpoch;
    private final List<Integer> visited = new ArrayList<>();

    /** Ten noisy points on the line {@code y = 2x + 1}. */
    private final Objective line = new Objective() {
        @Override
        public Graph graph() {
            return GRAPH;
        }

        @Override
        public List<Term> terms() {
            return List.of(new Term("y", new Loss.SquaredError()));
        }

        @Override
        public int items() {
            return 10;
        }

        @Override
        public void fill(int item, int view, Example example) {
            visited.add(item);
            example.input()[0] = item / 5f - 1;
            example.target(0)[0] = 2 * example.input()[0]
                    + 1
                    + 0.01f * (float) example.random().nextGaussian();
        }
    };

    /** The engine of that one graph, differentiated by hand. */
    private static Session open(Graph graph, List<Term> terms, Set<String> frozen) {
        return new Session() {
            private float[] line;

            @Override
            public void load(float[] parameters) {
                line = parameters.clone();
            }

            @Override
            public void predict(Batch batch, String output, float[][] into) {
                throw new UnsupportedOperationException();
            }

            @Override
            public double gradient(Batch batch, float[] gradient) {
                Arrays.fill(gradient, 0);
                Example example = new Example(graph, terms);
                double loss = 0;
                for (int index = 0; index < batch.size(); index++) {
                    batch.fill(index, example);
                    float error = line[0] * example.input()[0] + line[1] - example.target(0)[0];
                    loss += error * error / batch.size();
                    gradient[0] += 2 * error * example.input()[0] / batch.size();
                    gradient[1] += 2 * error / batch.size();
                }
                return loss;
            }

            @Override
            public void close() {}
        };
    }

    private Checkpoint train(int epochs, double rate, Checkpoint start, TrainingListener... listeners) {
        return new Trainer(
                        TrainerTest::open, new Schedule(epochs, stepsPerEpoch, 4, rate, LearningRateSchedule.NONE), 7)
                .train(line, start, List.of(listeners));
    }

    private static Checkpoint fresh() {
        return Checkpoint.start(Network.random(GRAPH, 0));
    }

    @Test
    void fitsALine() {
        assertThat(train(200, 0.02, fresh()).network().values()).containsExactly(new float[] {2, 1}, within(0.03f));
    }

    @Test
    void eachEpochVisitsEveryItemOnceInANewOrder() {
        train(2, 0.02, fresh());
        assertThat(visited.subList(0, 10)).containsExactlyInAnyOrder(0, 1, 2, 3, 4, 5, 6, 7, 8, 9);
        assertThat(visited.subList(10, 20))
                .containsExactlyInAnyOrderElementsOf(visited.subList(0, 10))
                .isNotEqualTo(visited.subList(0, 10));
    }

    @Test
    void theCosineScheduleWarmsUpAndFades() {
        Schedule schedule = new Schedule(1, 0, 1, 2, LearningRateSchedule.COSINE);
        assertThat(schedule.learningRate(0, 1000)).isCloseTo(2 / 50.0, within(1e-9));
        assertThat(schedule.learningRate(500, 1000)).isCloseTo(1, within(1e-9));
        assertThat(schedule.learningRate(999, 1000)).isBetween(0.0, 1e-4);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2, 7})
    void resumingFromAnyEpochEndsWithTheSameBits(int steps) {
        stepsPerEpoch = steps;
        List<Checkpoint> checkpoints = new ArrayList<>();
        Checkpoint unbroken = train(5, 0.02, fresh(), new TrainingListener() {
            @Override
            public void onEpoch(Checkpoint checkpoint) {
                checkpoints.add(checkpoint);
            }
        });
        assertThat(checkpoints).hasSize(5).allSatisfy(checkpoint -> {
            Checkpoint resumed = train(5, 0.02, checkpoint);
            assertThat(resumed.network().values()).isEqualTo(unbroken.network().values());
            assertThat(resumed.losses()).isEqualTo(unbroken.losses());
        });
    }

    @Test
    void aLossThatIsNotFiniteStopsTraining() {
        assertThatThrownBy(() -> train(5, 1e30, fresh()))
                .isInstanceOf(DivergedException.class)
                .hasMessageContainingAll("Infinity", "epoch 1, step 2", "learning rate");
    }

    @Test
    void adamTakesTheStepsOfThePaper() {
        float[] parameter = {1};
        Adam adam = new Adam(1);
        adam.nextStep(parameter, new float[] {4}, 0.1).apply(0, parameter.length);
        assertThat(parameter[0]).isCloseTo(0.9f, within(1e-6f));
        adam.nextStep(parameter, new float[] {-2}, 0.1).apply(0, parameter.length);
        double mean = (0.9 * 0.4 - 0.2) / (1 - 0.81);
        double meanSquare = (0.999 * 0.016 + 0.004) / (1 - 0.998001);
        assertThat(parameter[0]).isCloseTo((float) (0.9 - 0.1 * mean / Math.sqrt(meanSquare)), within(1e-6f));
    }

    @Test
    void theRateDropsByStepsAndAtThePapersMilestones() {
        Schedule steps = new Schedule(30, 2, 1, 1, LearningRateSchedule.STEP, 10, 0.5, Optimizer.Kind.ADAM, 0);
        assertThat(Stream.of(19, 20, 59).map(step -> steps.learningRate(step, 60)))
                .containsExactly(1.0, 0.5, 0.25);
        Schedule paper = new Schedule(750, 1, 1, 1, LearningRateSchedule.MILESTONES, 1, 0.5, Optimizer.Kind.SGD, 0);
        assertThat(Stream.of(199, 200, 400, 674, 675).map(step -> paper.learningRate(step, 750)))
                .containsExactly(1.0, 0.5, 0.25, 0.125, 0.0625);
    }

    /** Two steps from 1, under a gradient of 2, at a rate of 0.1 and a weight decay of 0.5. */
    @ParameterizedTest
    @CsvSource({"SGD, 0.2875", "ADAM, 0.7075"})
    void weightDecayIsPyTorchs(Optimizer.Kind rule, float expected) {
        Engine constant = (graph, terms, frozen) -> new Session() {
            @Override
            public void load(float[] parameters) {}

            @Override
            public void predict(Batch batch, String output, float[][] into) {}

            @Override
            public double gradient(Batch batch, float[] gradient) {
                Arrays.fill(gradient, 2);
                return 0;
            }

            @Override
            public void close() {}
        };
        Checkpoint end = new Trainer(
                        constant, new Schedule(1, 2, 1, 0.1, LearningRateSchedule.NONE, 1, 1, rule, 0.5), 0)
                .train(line, Checkpoint.start(new Network(GRAPH, new float[] {1, 1})), List.of());
        assertThat(end.network().values()[0]).isCloseTo(expected, within(1e-5f));
    }
}
