package org.sagaimu.pipeline.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.sagaimu.cpu.internal.CpuEngine;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.neural.SelfTraining;
import org.sagaimu.downstream.internal.neural.SpectralFeatures;
import org.sagaimu.nn.internal.block.GraphTensor;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.pretrain.internal.backbone.Compact;
import org.sagaimu.readers.internal.Datasets;
import org.sagaimu.readers.internal.RawRecording;

class PseudoLabelsTest {
    /** Nine recordings of three cadences. One window of each cadence has a label, so six recordings have none. */
    @Test
    void everyWindowGetsTheClassOfItsCadence() {
        Random noise = new Random(1);
        List<RawRecording> recordings = new ArrayList<>();
        for (int number = 0; number < 9; number++) {
            float[][] axes = new float[3][800];
            for (int t = 0; t < 800; t++) {
                for (float[] axis : axes) {
                    axis[t] = (float) (Math.sin((0.4 + 0.5 * (number % 3)) * t + number) + 0.2 * noise.nextGaussian());
                }
            }
            recordings.add(new RawRecording(
                    "r" + number,
                    Map.of(Sensor.ACC, new Samples(RawRecording.evenTimes(800, 20), axes)),
                    Map.of(),
                    Map.of()));
        }
        Dataset data = Datasets.load(recordings, 0.5, new Windowing(20, 40, List.of()), null);
        Engine engine = new CpuEngine(1);
        Network encoder = Network.random(
                Graph.of(
                        Outputs.EMBEDDING,
                        GraphTensor.encode(new Compact(), Node.input(3, 40), new Windowing(20, 120, List.of()))),
                0);
        Labelled known = new Labelled(data, new int[] {5, 25, 45}, new int[] {0, 1, 2}, 3);
        Labelled all = SelfTraining.extend(
                known, data.numbers(), new SpectralFeatures(encoder, data, data.numbers(), 0, engine), engine);
        assertThat(Arrays.stream(all.windows()).distinct()).hasSize(180);
        assertThat(all.labels())
                .isEqualTo(Arrays.stream(all.windows())
                        .map(window -> data.recording(window) % 3)
                        .toArray());
    }
}
