package org.sagaimu.pretrain.internal.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sagaimu.core.internal.Seeds;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.masking.internal.Augmentation;
import org.sagaimu.masking.internal.PeriodMask;
import org.sagaimu.masking.internal.SensorMask;
import org.sagaimu.masking.internal.SubPeriodMask;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.train.Objective;
import org.sagaimu.pretrain.internal.backbone.LimuBert;
import org.sagaimu.readers.internal.Datasets;
import org.sagaimu.readers.internal.simulate.GaitSimulator;
import org.sagaimu.spi.Mask;
import org.sagaimu.spi.PretextTask;

class MaskedReconstructionTest {
    private static final List<Weighted<Mask>> MASKS = List.of(
            new Weighted<>(new SensorMask(), 1),
            new Weighted<>(new SubPeriodMask(), 3),
            new Weighted<>(new PeriodMask(), 4));

    private static Dataset data;

    @BeforeAll
    static void simulate(@TempDir Path folder) {
        GaitSimulator.write(folder, 1, 1, 7);
        data = Datasets.load(folder, ReadOptions.NONE, new Windowing(20, 120, List.of()));
    }

    private static Objective objective(PretextTask task, int... windows) {
        return new TaskObjective(
                new LimuBert(),
                List.of(new Weighted<>(task, 1)),
                new Corpus(data, windows, ""),
                new Augmentation.Options(0, 0, 0, 0, 0));
    }

    private static Objective objective(MaskSampling sampling) {
        return objective(new MaskedReconstruction(MASKS, sampling, 0), data.size() - 1);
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
        assertThat(objective(MaskSampling.ALL).graph().parameterCount()).isEqualTo(62_646 - (72 * 72 + 72));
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
        assertThat(lossOfPredictingZero(MaskSampling.DRAWN))
                .isCloseTo(lossOfPredictingZero(MaskSampling.ALL), withinPercentage(5));
    }

    @Test
    void theContrastPairsAMaskedWindowWithAWholeOneFromItsOwnRecording() {
        Objective joint = objective(
                new SagaTask(new MaskedReconstruction(MASKS, MaskSampling.DRAWN, 0), 1, 1, 24), data.numbers());
        for (int seed = 0; seed < 20; seed++) {
            assertThat(example(joint, 0, seed).input()).isNotEqualTo(data.window(0));
            // Each simulated recording here is one window long.
            assertThat(example(joint, 1, seed).input()).isEqualTo(data.window(0));
            assertThat(example(joint, 1, seed).weight(0)).containsOnly(0);
        }
    }

    private static double lossOfPredictingZero(MaskSampling levels) {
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
