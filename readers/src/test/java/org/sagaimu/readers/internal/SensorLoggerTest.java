package org.sagaimu.readers.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sagaimu.readers.internal.Tables.assertMeans;
import static org.sagaimu.readers.internal.Tables.load;
import static org.sagaimu.readers.internal.Tables.table;

import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sagaimu.data.internal.Axes;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.ReadOptions;

/** Sensor Logger's exports of a phone that lies face up. */
class SensorLoggerTest {
    @TempDir
    Path folder;

    private static double gravity(String platform, boolean standardised) {
        return platform.equals("ios") && !standardised ? -9.80665 : 9.80665;
    }

    static String json(String platform, boolean standardised) {
        String record = "{\"sensor\":\"%s\",\"time\":\"%d\",\"z\":\"%s\",\"y\":\"0\",\"x\":\"0\"},";
        return IntStream.range(0, 40)
                .mapToLong(i -> 1_709_803_800_000_000_000L + i * 50_000_000L)
                .mapToObj(time -> record.formatted("Accelerometer", time, 0)
                        + record.formatted("Gravity", time, gravity(platform, standardised)))
                .collect(Collectors.joining(
                        "",
                        "[{\"sensor\":\"Battery\",\"level\":\"1\"},",
                        "{\"sensor\":\"Metadata\",\"platform\":\"%s\",\"standardisation\":\"%s\"}]"
                                .formatted(platform, standardised)));
    }

    private Path export(String platform, boolean standardised) {
        Path own = folder.resolve(platform + standardised);
        Tables.write(
                own.resolve("TotalAcceleration.csv"),
                table("seconds_elapsed,z,y,x", 40, i -> i / 20.0 + "," + gravity(platform, standardised) + ",0,0"));
        Tables.write(
                own.resolve("Metadata.csv"),
                "version,platform,appVersion,standardisation\n3," + platform + ",1.38," + standardised);
        return own;
    }

    @Test
    void platformsMergeWithOneSign() {
        export("ios", false);
        export("ios", true);
        export("android", false);
        assertMeans(load(folder), 0, 0, 1);
    }

    @Test
    void statedAxesAreObeyedUnlessTheyNameTheOtherPlatform() {
        assertMeans(load(export("ios", false), "axes", "ios"), 0, 0, 1);
        assertMeans(load(export("ios", false), "axes", "x,y,z"), 0, 0, -1);
        assertThatThrownBy(() -> load(export("ios", true), "axes", "ios")).hasMessageContaining("Leave ios out");
    }

    @Test
    void aModelsAxesDoNotInvertAStandardisedRecording() {
        assertMeans(Datasets.load(export("ios", true), ReadOptions.NONE, Tables.WINDOWS.withAxes(Axes.IOS)), 0, 0, 1);
    }

    @ParameterizedTest
    @CsvSource({"ios, false", "ios, true", "android, false"})
    void jsonIsReadAsTheFolderIs(String platform, boolean standardised) {
        Dataset data = load(Tables.write(folder.resolve("rec.json"), json(platform, standardised)));
        assertMeans(data, 0, 0, 1);
        assertThat(data.startS(1)).isEqualTo(1_709_803_801);
    }
}
