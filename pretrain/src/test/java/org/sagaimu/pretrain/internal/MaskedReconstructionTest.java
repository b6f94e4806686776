package org.sagaimu.pretrain.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.data.internal.read.Datasets;
import org.sagaimu.data.internal.simulate.GaitSimulator;
import org.sagaimu.masking.internal.Augmentation;
import org.sagaimu.masking.internal.MaskSettings;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Seeds;
import org.sagaimu.nn.internal.train.Objective;

class MaskedReconstructionTest {
    private static final MaskSettings PAPER = new MaskSettings(0, 0.15, 0.2);
    private static final LossWeights WEIGHTS = new LossWeights(1, 0, 3, 4, 0, 0, 0);

    private static Dataset data;
    private static Graph graph;

    @BeforeAll
    static void simulate(@TempDir Path folder) {
        GaitSimulator.write(folder, 1, 1, 7);
        data = Datasets.load(folder, ReadOptions.NONE, new Windowing(20, 120, List.of()));
        graph = Architecture.LIMU_BERT.autoencoder(6, 120);
    }

    private static Objective objective(MaskSampling levels) {
        return new MaskedReconstruction(
                graph,
                data,
                new int[] {data.size() - 1},
                new Augmentation(data, new int[0], new Augmentation.Options(0, 0, 0)),
                WEIGHTS,
                levels,
                PAPER);
    }

    private static Example example(Objective objective, int view, int seed) {
        Example example = new Example(objective.graph(), objective.terms());
        example.reseed(Seeds.derive(seed, view));
        objective.fill(0, view, example);
        return example;
    }

    @Test
    void theBackboneHasThePublishedSize() {
        // The published file holds 62,646 values, of which a 72 x 72 layer is never used.
        assertThat(graph.parameterCount()).isEqualTo(62_646 - (72 * 72 + 72));
    }

    @Test
    void onlyHiddenValuesCountAndEachLevelByItsWeight() {
        Objective objective = objective(MaskSampling.ALL);
        float[] window = new float[720];
        data.copy(data.size() - 1, window);
        double[] shares = new double[objective.views()];
        for (int view = 0; view < objective.views(); view++) {
            Example example = example(objective, view, 1);
            assertThat(example.target(0)).isEqualTo(window);
            for (int i = 0; i < window.length; i++) {
                assertThat(example.input()[i]).isEqualTo(example.weight(0)[i] > 0 ? 0 : window[i]);
                shares[view] += example.weight(0)[i] / objective.views();
            }
        }
        assertThat(shares).containsExactly(new double[] {1 / 8.0, 3 / 8.0, 4 / 8.0}, within(1e-5));
    }

    @Test
    void drawingOneLevelHasTheSameExpectedLoss() {
        assertThat(lossOfAnsweringZero(MaskSampling.DRAWN))
                .isCloseTo(lossOfAnsweringZero(MaskSampling.ALL), withinPercentage(5));
    }

    @Test
    void theContrastPairsAMaskedWindowWithAWholeOneFromItsOwnRecording() {
        int[] all = IntStream.range(0, data.size()).toArray();
        Objective joint = new JointObjective(
                graph,
                data,
                all,
                new Augmentation(data, all, new Augmentation.Options(0, 0, 0)),
                new LossWeights(1, 1, 1, 1, 1, 1, 0),
                PAPER);
        for (int seed = 0; seed < 20; seed++) {
            assertThat(example(joint, 0, seed).input()).isNotEqualTo(data.window(0));
            // Each simulated recording here is one window long.
            assertThat(example(joint, 1, seed).input()).isEqualTo(data.window(0));
            assertThat(example(joint, 1, seed).weight(0)).containsOnly(0);
        }
    }

    private static double lossOfAnsweringZero(MaskSampling levels) {
        Objective objective = objective(levels);
        double sum = 0;
        for (int seed = 0; seed < 4000; seed++) {
            for (int view = 0; view < objective.views(); view++) {
                Example example = example(objective, view, seed);
                for (int i = 0; i < 720; i++) {
                    sum += example.weight(0)[i] * example.target(0)[i] * example.target(0)[i] / objective.views();
                }
            }
        }
        return sum / 4000;
    }
}
