package org.sagaimu.masking.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.readers.internal.Datasets;

class AugmentationTest {
    private static final int LENGTH = 20;

    private static float[] noise(long seed) {
        Random random = new Random(seed);
        float[] window = new float[6 * LENGTH];
        IntStream.range(0, window.length).forEach(i -> window[i] = (float) random.nextGaussian());
        return window;
    }

    private static double dot(float[] window, int sensor, int other, int t) {
        return IntStream.range(0, 3)
                .mapToDouble(axis -> window[(3 * sensor + axis) * LENGTH + t] * window[(3 * other + axis) * LENGTH + t])
                .sum();
    }

    @Property(tries = 50, seed = "1")
    void aRotationTurnsAllSensorsAlike(@ForAll long seed) {
        float[] before = noise(seed);
        float[] after = before.clone();
        Rotation.apply(after, 0, after.length, LENGTH, 180, new Random(seed));
        assertThat(after).isNotEqualTo(before);
        for (int t = 0; t < LENGTH; t++) {
            assertThat(dot(after, 0, 0, t)).isCloseTo(dot(before, 0, 0, t), within(1e-4));
            assertThat(dot(after, 0, 1, t)).isCloseTo(dot(before, 0, 1, t), within(1e-4));
        }
    }

    @Property(tries = 100, seed = "2")
    void everyTransformationChangesTheWindowAndShufflesKeepItsValues(@ForAll Transformation kind, @ForAll long seed) {
        float[] window = noise(seed);
        kind.apply(window, LENGTH, new Random(seed));
        assertThat(window).isNotEqualTo(noise(seed));
        if (kind.name().matches(".*SHUFFLE|.*REVERSAL")) {
            assertThat(window).containsExactlyInAnyOrder(noise(seed));
        }
    }

    /** The cross product of two vectors is a pseudovector, as the gyroscope's rotation is. */
    @Test
    void aReflectionTreatsRotationAsAPseudovector() {
        // Acceleration (1, 2, 3), magnetic field (4, 5, 6), and their cross product between them.
        float[] window = {1, 2, 3, -3, 6, -3, 4, 5, 6};
        Mirror.apply(window, 1, List.of(Sensor.ACC, Sensor.GYRO, Sensor.MAG), 0);
        assertThat(window).containsExactly(-1, 2, 3, -3, -6, 3, -4, 5, 6);
    }

    @Test
    void aCropReachesIntoVisibleNeighboursAndNoOthers(@TempDir Path folder) {
        AtomicFiles.write(
                folder.resolve("a.csv"),
                IntStream.range(0, 3 * LENGTH)
                        .mapToObj(i -> i + ",0,1")
                        .collect(Collectors.joining("\n", "acc_x,acc_y,acc_z\n", "")));
        Dataset data = Datasets.load(
                folder, new ReadOptions(20.0, "g", null, List.of(), 0.5), new Windowing(20, LENGTH, List.of()));
        Augmentation views = new Augmentation(data, new int[] {0, 1}, new Augmentation.Options(1, 0, 0, 0, 0));
        Random random = new Random(1);
        TreeSet<Float> seen = new TreeSet<>();
        float[] view = new float[3 * LENGTH];
        for (int draw = 0; draw < 300; draw++) {
            views.draw(1, random, view);
            for (int t = 1; t < LENGTH; t++) {
                assertThat(Math.abs(view[t] - view[t - 1])).isEqualTo(1);
                seen.add(view[t]);
            }
        }
        assertThat(seen.first()).isLessThan(5);
        assertThat(seen.last()).isEqualTo(2 * LENGTH - 1);
    }

    @Test
    void theProfileHoldsTheMeanAndTheBandOfATone() {
        float[] window = new float[120];
        IntStream.range(0, 120).forEach(t -> window[t] = (float) (0.25 + Math.sin(2 * Math.PI * 12 * t / 120)));
        float[] profile = new float[SpectralTarget.size(1)];
        new SpectralTarget(120).write(window, profile);
        assertThat(profile[0]).isCloseTo(0.5f, within(1e-5f));
        assertThat(profile[4]).isCloseTo((float) (Math.log(0.5) / 3 + 2), within(1e-4f));
        assertThat(profile[3]).isLessThan(-3);
    }

    @Property(seed = "3")
    void aFaultLeavesSomeAccelerometerAndOnlyEverShrinksValues(@ForAll long seed, @ForAll boolean twoDevices) {
        Windowing windowing = new Windowing(20, 4, List.of(Sensor.values()))
                .withPlacements(twoDevices ? List.of("a", "b") : List.of());
        float[] window = new float[windowing.channels().size() * 4];
        Arrays.fill(window, -2);

        SensorFaults.apply(window, windowing, new Random(seed));

        assertThat(IntStream.range(0, window.length).mapToDouble(i -> window[i]))
                .allMatch(value -> value >= -2 && value <= 0)
                .anyMatch(value -> value > -2);
        assertThat(IntStream.range(0, window.length)
                        .filter(i -> i % 36 < 12 && window[i] == -2)
                        .count())
                .isGreaterThanOrEqualTo(8);
    }
}
