package org.sagaimu.pretrain.internal.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.sagaimu.data.internal.Axes;
import org.sagaimu.data.internal.Companions;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.GapFilling;
import org.sagaimu.data.internal.Origin;
import org.sagaimu.data.internal.Recording;
import org.sagaimu.data.internal.SampleStore;
import org.sagaimu.data.internal.Segment;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Signal;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.masking.internal.Augmentation;
import org.sagaimu.nn.internal.block.GraphTensor;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Shape;
import org.sagaimu.pretrain.internal.backbone.ConvAttention;
import org.sagaimu.spi.PretextTask;
import org.sagaimu.spi.Tensor;
import org.sagaimu.spi.Windows;

class WearerTaskTest {
    /** Recordings of the given numbers of windows. Users alternate, and the placement changes every two recordings. */
    private static Dataset recordings(int... sizes) {
        return recordings(0, sizes);
    }

    private static Dataset recordings(double overlap, int[] sizes) {
        SampleStore store = new SampleStore();
        List<Recording> recordings = IntStream.range(0, sizes.length)
                .mapToObj(number -> new Recording(
                        "r" + number,
                        List.of(Sensor.ACC),
                        Map.of("user", "u" + number % 2, "placement", "p" + number / 2),
                        Set.of(),
                        List.of(new Segment(
                                0,
                                0 + 8 * sizes[number] / (double) 8,
                                8,
                                new Signal.Writer(store, 3)
                                        .append(new float[3 * 8 * sizes[number]], 0, 8 * sizes[number])
                                        .finish(),
                                Map.of())),
                        Companions.NONE))
                .toList();
        return new Dataset(
                new Windowing(8, 8, List.of(Sensor.ACC), List.of(), overlap, false, Axes.UNSTATED, GapFilling.NONE),
                0.5,
                recordings,
                Origin.NONE);
    }

    private static int[] groups(String task, int... sizes) {
        Dataset data = recordings(sizes);
        return new Corpus(data, data.numbers(), task).groups();
    }

    @Test
    void theTrackThatIsLearnedNeverDecidesAGroup() {
        assertThat(groups("activity", 1, 1, 1, 1)).containsExactly(0, 1, 2, 3);
        assertThat(groups("placement", 1, 1, 1, 1)).containsExactly(0, 1, 0, 1);
        assertThat(groups("user", 1, 1, 1, 1)).containsExactly(0, 0, 1, 1);
    }

    @Test
    void aLongRecordingStandsInForItsWearer() {
        assertThat(Arrays.stream(groups("user", 1, 100)).distinct()).containsExactly(0, 1);
    }

    @Test
    void aPassKeepsEveryWindowAndPutsAWearersWindowsTogether() {
        Dataset data = recordings(48, 48);
        WearerTask task = new WearerTask(
                new MaskedReconstruction(List.of(), MaskSampling.DRAWN, 0), 1, 1, 0, true, 8, WearerTask.Widths.USUAL);
        TaskObjective objective = new TaskObjective(
                new ConvAttention(),
                List.of(new Weighted<>(task, 1)),
                new Corpus(data, data.numbers(), ""),
                new Augmentation.Options(0, 0, 0, 0, 0));
        List<Integer> shuffled = new ArrayList<>(IntStream.range(0, 96).boxed().toList());
        Collections.shuffle(shuffled, new Random(1));
        int[] order = shuffled.stream().mapToInt(Integer::intValue).toArray();
        objective.arrange(order);
        assertThat(order).containsExactlyInAnyOrder(data.numbers());
        IntStream.range(0, 96)
                .forEach(i -> assertThat(data.recording(order[i])).isEqualTo(data.recording(order[i / 24 * 24])));
    }

    @Test
    void aNeighbourIsTheNearestWindowOfAnotherWearer() {
        float[][] units = {{1, 0}, {0.8f, 0.6f}, {0.6f, 0.8f}, {0, 1}};
        assertThat(Neighbours.nearest(units, new int[] {0, 0, 1, 1})).isDeepEqualTo(new int[][] {{2}, {2}, {1}, {1}});
        assertThat(Neighbours.nearest(units, new int[4])).isDeepEqualTo(new int[4][0]);
    }

    @Test
    void aHiddenValueBecomesItsChannelsMeanAndCanBeRestored() {
        float[] window = {1, 2, 6, 0, 0, 3};
        float[] target = new float[6];
        MeanFillMasking.hide(window, 3, new boolean[] {true, false, false, false, false, true}, target);
        assertThat(window).containsExactly(3, 2, 6, 0, 0, 1);
        assertThat(MeanFillMasking.restore(target[0], window[0])).isCloseTo(1, within(1e-5f));
    }

    /** A task of one view that declares a loss, and then whatever {@code more} adds. */
    private record Custom(BiConsumer<PretextTask.Builder, Tensor> more, Consumer<int[]> arranger)
            implements PretextTask, PretextTask.Examples {
        @Override
        public String name() {
            return "custom";
        }

        @Override
        public Examples build(Builder network, Windows windows) {
            Tensor pooled = network.encode(network.input()).mean();
            network.squaredError("zero", pooled, 1);
            more.accept(network, pooled);
            return this;
        }

        @Override
        public void fill(int window, int view, Example example) {}

        @Override
        public void arrange(int[] order) {
            arranger.accept(order);
        }
    }

    private static TaskObjective objective(PretextTask... tasks) {
        Dataset data = recordings(2, 2);
        return new TaskObjective(
                new ConvAttention(),
                Stream.of(tasks).map(task -> new Weighted<>(task, 1)).toList(),
                new Corpus(data, data.numbers(), ""),
                new Augmentation.Options(0, 0, 0, 0, 0));
    }

    @Test
    void onlyTheObjectiveMayReplaceTheEmbedding() {
        Custom keeping =
                new Custom((network, pooled) -> network.keepAsEmbedding(pooled.linear("kept", 5)), order -> {});
        assertThat(objective(keeping).windowNetwork().output(Outputs.EMBEDDING).shape())
                .isEqualTo(new Shape(5, 1));
        assertThatThrownBy(() -> objective(new SimClr(), keeping)).hasMessageContaining("chosen by pretrain.objective");
    }

    @Test
    void aGroupedContrastNeedsTwoViews() {
        Custom task = new Custom((network, pooled) -> network.groupedContrastive("pairs", pooled, 0.1, 1), order -> {});
        assertThatThrownBy(() -> objective(task)).hasMessageContaining("needs views() to return 2");
    }

    @Test
    void anArrangementThatLosesAWindowIsRefused() {
        TaskObjective objective = objective(new Custom((network, pooled) -> {}, order -> order[0] = order[1]));
        assertThatThrownBy(() -> objective.arrange(new int[] {2, 0, 3, 1}))
                .hasMessageContaining("drops or repeats a window");
    }

    @Test
    void theReachOfPositivesIsInSecondsWhateverTheOverlap() {
        assertThat(positivesOfWindow20(0)).containsExactly(18, 19, 20, 21, 22);
        assertThat(positivesOfWindow20(0.5)).containsExactly(16, 17, 18, 19, 20, 21, 22, 23, 24);
    }

    /** Within two seconds, of windows that last one. */
    private static int[] positivesOfWindow20(double overlap) {
        Dataset data = recordings(overlap, new int[] {40});
        Windows windows = new Corpus(data, data.numbers(), "").view(new Augmentation.Options(0, 0, 0, 0, 0));
        Random random = new Random(0);
        return IntStream.range(0, 500)
                .map(draw -> Positives.nearby(windows, 20, 2, random))
                .distinct()
                .sorted()
                .toArray();
    }

    @Test
    void gravityIsEstimatedOverTheSameTimeAtEveryRate() {
        assertThat(layersAt(20)).contains(new Layer.GravityFrame(15));
        assertThat(layersAt(100)).contains(new Layer.GravityFrame(75));
    }

    private static Stream<Layer> layersAt(double rateHz) {
        Node embedding =
                GraphTensor.encode(new ConvAttention(), Node.input(3, 200), new Windowing(rateHz, 120, List.of()));
        return Graph.of(Outputs.EMBEDDING, embedding).nodes().stream().map(Node::layer);
    }
}
