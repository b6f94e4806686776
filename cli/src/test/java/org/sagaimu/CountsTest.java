package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.random.JDKRandomGenerator;
import org.apache.commons.math3.random.UnitSphereRandomVectorGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.data.internal.wear.GravityCalibration;
import org.sagaimu.downstream.internal.counting.CycleCounter;
import org.sagaimu.readers.internal.Datasets;
import org.sagaimu.readers.internal.RawRecording;

/** Simulated motions at 20 Hz, whose cycles are known. */
class CountsTest {
    private static Dataset recording(int samples, IntFunction<double[]> acceleration) {
        float[][] axes = new float[3][samples];
        for (int t = 0; t < samples; t++) {
            double[] sample = acceleration.apply(t);
            for (int axis = 0; axis < 3; axis++) {
                axes[axis][t] = (float) sample[axis];
            }
        }
        Samples acc = new Samples(
                IntStream.range(0, samples).mapToDouble(t -> t / 20.0).toArray(), axes);
        return Datasets.load(
                List.of(new RawRecording("simulated", Map.of(Sensor.ACC, acc), Map.of(), Map.of())),
                0.5,
                new Windowing(20, 40, List.of()),
                null);
    }

    private static double[] curl(double cycles, Random random) {
        double angle = 0.8 * (1 - Math.cos(2 * Math.PI * cycles));
        return new double[] {
            Math.sin(angle) + 0.02 * random.nextGaussian(), 0.02 * random.nextGaussian(), Math.cos(angle)
        };
    }

    private static double[] walk(double strides, Random random) {
        return new double[] {
            0.3 * Math.sin(2 * Math.PI * strides),
            0.02 * random.nextGaussian(),
            1 + 0.25 * Math.sin(4 * Math.PI * strides)
        };
    }

    @Property(tries = 20, seed = "1")
    void repetitionsAreCountedThoughTheTempoChangesAndTheEndsAreOff(
            @ForAll @IntRange(min = 5, max = 15) int count, @ForAll long seed) {
        Random random = new Random(seed);
        double seconds = count * (2 + random.nextDouble());
        Dataset set = recording(
                (int) (20 * (seconds + 10)),
                t -> curl(count * Math.pow(Math.max(0, Math.min(1, (t / 20.0 - 5) / seconds)), 1.05), random));

        assertThat(CycleCounter.count(
                                set.recordings().get(0),
                                4 + 2 * random.nextDouble(),
                                seconds + 4 + 2 * random.nextDouble())
                        .orElseThrow())
                .isCloseTo(count, within(1.0));
    }

    @Test
    void aLongWalkCountsStepsAndNoiseNothing() {
        Random random = new Random(1);

        assertThat(CycleCounter.count(
                                recording(6000, t -> walk(t / 22.5, random))
                                        .recordings()
                                        .get(0),
                                0,
                                300)
                        .orElseThrow())
                .isCloseTo(2 * 6000 / 22.5, within(3.0));
        assertThat(CycleCounter.count(
                        recording(600, t -> new double[] {0.2 * random.nextGaussian(), 0.2 * random.nextGaussian(), 1})
                                .recordings()
                                .get(0),
                        0,
                        30))
                .isEmpty();
    }

    @Test
    void aUsersOwnCountsTurnStepsIntoStrides(@TempDir Path home) throws IOException {
        Random random = new Random(2);
        Path data = Files.writeString(
                home.resolve("walks.csv"),
                IntStream.range(0, 2400)
                        .mapToObj(t -> {
                            boolean walks = t / 600 % 2 == 0;
                            double[] sample = walks ? walk(t / 20.0, random) : curl(0, random);
                            return t / 20.0 + "," + sample[0] + "," + sample[1] + "," + sample[2]
                                    + (walks ? ",walk" : ",other");
                        })
                        .collect(Collectors.joining("\n", "time_s,acc_x,acc_y,acc_z,activity\n", "")));
        Path model = home.resolve("run/model.safetensors");
        Cli.succeed(
                "train",
                data,
                "--task activity --method features --split none --set window.length=20 --out",
                model.getParent());
        Path counted =
                Files.writeString(home.resolve("counted.csv"), "start,end,label,count\n0,30,walk,30\n30,60,other,\n");

        assertThat(Cli.succeed("predict", model, data, "--bouts --count").out())
                .matches("start,end,label,probability,count\n(.*,walk,.*,6[012]\n.*,other,[^,]*,\n){2}");
        Cli.succeed("predict", model, data, "--count --counted", counted, "--totals", home.resolve("totals.csv"));
        assertThat(home.resolve("totals.csv"))
                .content()
                .containsPattern("walks.csv,,walk,[01].\\d+,2,(59|6[012])\n")
                .containsPattern(",other,.*,2,\n");
        assertThat(Cli.refusal("predict", model, data, "--count")).contains("--bouts");
    }

    @Test
    void calibrationRestoresGravityOnlyWhereTheStillPeriodsCoverTheSphere() {
        double[][] down = new Random(3)
                .ints(60)
                .mapToObj(seed -> new UnitSphereRandomVectorGenerator(3, new JDKRandomGenerator(seed)).nextVector())
                .toArray(double[][]::new);
        IntFunction<double[]> reading = block ->
                new double[] {1.03 * down[block][0] + 0.05, 0.97 * down[block][1] - 0.04, down[block][2] + 0.02};

        float[] window = GravityCalibration.applied(recording(60 * 200, t -> reading.apply(t / 200)), 0.015)
                .window(0);
        assertThat(new double[] {window[0], window[40], window[80]}).containsExactly(down[0], within(1e-3));

        Dataset flat = GravityCalibration.applied(recording(60 * 200, t -> reading.apply(0)), 0.015);
        assertThat((double) flat.window(0)[0]).isCloseTo(reading.apply(0)[0], within(1e-6));
        assertThat(flat.summary().warnings()).anyMatch(warning -> warning.contains("not calibrated"));
    }
}
