package org.sagaimu.readers.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Summary;
import org.sagaimu.data.internal.Windowing;

class PublishedLayoutsTest {
    private static final Windowing PAPER = new Windowing(20, 120, List.of());

    private static Summary summary(Path data) {
        return Datasets.load(data, ReadOptions.NONE, PAPER).summary();
    }

    @Test
    void motionSenseAddsGravityToTheUsersAcceleration(@TempDir Path folder) {
        AtomicFiles.write(
                folder.resolve("A_DeviceMotion_data/dws_11/sub_7.csv"),
                ",gravity.x,gravity.y,gravity.z,rotationRate.x,rotationRate.y,rotationRate.z,userAcceleration.x,userAcceleration.y,userAcceleration.z\n"
                        + "0,0,1,0,4,5,6,0.25,0.5,0.75\n".repeat(600));
        Summary summary = summary(folder);
        assertThat(summary.mean().values()).containsExactly(0.25, 1.5, 0.75, 4.0, 5.0, 6.0);
        assertThat(summary.labels()).isEqualTo(Map.of("activity", Map.of("downstairs", 2), "user", Map.of("7", 2)));
    }

    @Test
    void dsadsJoinsConsecutiveSegmentsOnly(@TempDir Path folder) {
        String row = IntStream.range(0, 5)
                .mapToObj(placement -> "0,0,9.80665," + placement + ",0,0,0,2,0")
                .collect(Collectors.joining(",", "", "\n"));
        for (String segment : List.of("s01", "s02", "s04")) {
            AtomicFiles.write(folder.resolve("data/a12/p3/" + segment + ".txt"), row.repeat(125));
        }
        Dataset data = Datasets.load(folder, ReadOptions.NONE, PAPER);
        assertThat(data.summary().labels()).containsEntry("activity", Map.of("running", 5));
        assertThat(data.summary().mean().values()).containsExactly(0.0, 0.0, 1.0, 2.0, 0.0, 0.0, 0.0, 1.0, 0.0);
        float[] window = new float[9 * 120];
        data.copy(3, window);
        assertThat(window[3 * 120]).isEqualTo(3);
        assertThat(data.track("placement").classes().get(data.track("placement").label(3)))
                .isEqualTo("right_leg");
    }

    @ParameterizedTest
    @EnabledIfEnvironmentVariable(
            named = "SAGA_TEST_DATA",
            matches = ".+",
            disabledReason = "SAGA_TEST_DATA does not name the folder of real data")
    @CsvSource({"motionsense, 360, 4535, 50, 24", "dsads, 280, 7000, 25, 8", "openpack, 4, 936, 33.33, 1"})
    void realDataHasItsKnownSize(String name, int recordings, int windows, double rateHz, int users) {
        Summary summary = summary(Path.of(System.getenv("SAGA_TEST_DATA"), "data", name + ".zip"));
        assertThat(summary.recordings()).isEqualTo(recordings);
        assertThat(summary.windows()).isCloseTo(windows, withinPercentage(1));
        assertThat(summary.sourceRateHz()).isCloseTo(rateHz, within(0.01));
        assertThat(summary.labels().get("user")).hasSize(users);
    }

    @ParameterizedTest
    @EnabledIfEnvironmentVariable(
            named = "SAGA_TEST_DATA",
            matches = ".+",
            disabledReason = "SAGA_TEST_DATA does not name the folder of real data")
    @CsvSource({"cooking, 288", "utd-mhad, 861"})
    void realDataWithShortRecordingsLoads(String name, int recordings) {
        assertThat(summary(Path.of(System.getenv("SAGA_TEST_DATA"), "data", name + ".zip"))
                        .recordings())
                .isEqualTo(recordings);
    }
}
