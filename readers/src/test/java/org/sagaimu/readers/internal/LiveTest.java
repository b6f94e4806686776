package org.sagaimu.readers.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sagaimu.readers.internal.Tables.load;
import static org.sagaimu.readers.internal.Tables.table;
import static org.sagaimu.readers.internal.Tables.warnings;

import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.data.internal.signal.LiveCutter;
import org.sagaimu.data.internal.signal.Samples;

class LiveTest {
    private static final String HEADER =
            "time_ms,acc_x (g),acc_y (g),acc_z (g),gyro_x (rad/s),gyro_y (rad/s),gyro_z (rad/s)";

    @TempDir
    Path folder;

    private static String row(long timeMs, int i) {
        return timeMs + "," + Tables.wave(i) + "," + Tables.wave(2 * i);
    }

    static Stream<Arguments> faults() {
        Map<String, IntFunction<String>> faults = Map.of(
                "repeated header rows skipped: 1", i -> (i == 400 ? HEADER + "\n" : "") + row(20 * i, i),
                "rows skipped for being cut short: 1", i -> i == 400 ? "8000,0.1,0.2" : row(20 * i, i),
                "a time far from all others: 2", i -> row(i == 400 ? 99_999_000 : i == 600 ? -9000 : 20 * i, i),
                "readings dropped for an empty or NaN cell: 300",
                        i -> i >= 310 && i < 610 ? 20 * i + "," + Tables.wave(i) + ",,," : row(20 * i, i),
                "as from an idle device: 200", i -> i >= 300 && i < 500 ? 20 * i + ",0,0,0,0,0,0" : row(20 * i, i),
                "spaced evenly", i -> row((i + 7) / 50 * 1000, i),
                "bunch their times", i -> row(i / 10 * 200 + i / 10 % 3 * 15 + i % 10, i),
                "rolls over", i -> row((60_000 + 20 * i) % 65_536, i),
                "new starts of the clock", i -> row(20 * (i % 500), i));
        return new TreeMap<>(faults).entrySet().stream().map(fault -> Arguments.of(fault.getKey(), fault.getValue()));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("faults")
    void aFileAndItsStreamGiveTheSameWindowsAndCountTheFault(String warning, IntFunction<String> row) {
        String text = table(HEADER, 1000, row);
        Dataset data = load(Tables.write(folder.resolve("a.csv"), text));
        List<float[]> windows = new ArrayList<>();
        List<String> said = new ArrayList<>();
        LiveTable.read(
                new ByteArrayInputStream(text.getBytes(UTF_8)),
                ReadOptions.NONE,
                data.windowing(),
                cut -> windows.add(cut.values()),
                said::add);
        assertThat(windows).hasSizeGreaterThan(12).containsExactlyElementsOf(data.allWindows());
        assertThat(String.join("\n", said)).contains(warning);
        assertThat(warnings(data)).contains(warning);
    }

    @Test
    void aLostSensorIsReportedAfterASecondAndTheOthersAreNotHeld() {
        List<String> said = new ArrayList<>();
        LiveCutter cutter =
                new LiveCutter(new Windowing(20, 20, List.of(Sensor.ACC, Sensor.GYRO)), 1, cut -> {}, said::add);
        for (int i = 0; i < 5000; i++) {
            Samples sample = new Samples(new double[] {i / 50.0}, new float[][] {{0}, {0}, {1}});
            cutter.add(0, Sensor.ACC, sample);
            cutter.add(0, Sensor.GYRO, i <= 100 ? sample : Samples.NONE);
            cutter.check();
            assertThat(said).hasSize(i <= 150 ? 0 : 1);
        }
        assertThat(said.get(0)).startsWith("gyro has had no reading since 2.000 s");
        assertThat(cutter.track(0, Sensor.ACC).held()).isLessThan(100);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 500})
    void devicesThatTakeTurnsAreRefusedWheneverTheSecondJoins(int from) {
        String text = table("device," + HEADER, 1000, i -> (i < from ? 0 : i % 2) + "," + row(20 * i, i));
        assertThatThrownBy(() -> LiveTable.read(
                        new ByteArrayInputStream(text.getBytes(UTF_8)),
                        ReadOptions.NONE,
                        new Windowing(20, 20, List.of(Sensor.ACC)),
                        cut -> {},
                        warning -> {}))
                .hasMessageContaining("by its column device");
    }
}
