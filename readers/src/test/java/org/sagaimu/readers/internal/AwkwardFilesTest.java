package org.sagaimu.readers.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Summary;
import org.sagaimu.data.internal.Windowing;

/** Real and realistic files against the answers of their {@code expected.tsv}. */
@EnabledIfEnvironmentVariable(
        named = "SAGA_TEST_DATA",
        matches = ".+",
        disabledReason = "SAGA_TEST_DATA does not name the folder of real data")
class AwkwardFilesTest {
    /** These do not say their rate. Nothing else is given a flag. */
    private static final Set<String> NEED_RATE = Set.of(
            "wisdm-semicolon/data_1600_accel_watch.txt",
            "imus-side-by-side/two-feet.csv",
            "headerless-pair",
            "sktime-ts/Motions_TRAIN.ts",
            "empty-rows-no-clock/rec.csv",
            "clock-in-ticks/rtc-32768.csv");

    private static final Map<String, String> REFUSED =
            Map.of("actigraph-counts/epochs.csv", "counts by epoch", "witmotion-sd/WIT1.TXT", "WitMotion");

    /** The answers are for the first of two IMUs, and the summary is of both, whose axes are swapped as stated. */
    private static final Map<String, double[]> MEANS_OF_TWO = Map.of(
            "imus-side-by-side/two-feet.csv",
            new double[] {0.535, -0.05, 0.385},
            "devices-in-rows/two-devices.csv",
            new double[] {0.535, -0.05, 0.585});

    private static Path folder() {
        return Path.of(System.getenv("SAGA_TEST_DATA"), "data", "awkward");
    }

    static Stream<Arguments> rows() throws IOException {
        return Files.readAllLines(folder().resolve("expected.tsv")).stream()
                .skip(1)
                .map(line -> line.split("\t", -1))
                .map(cells -> Arguments.of(cells[0], cells));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("rows")
    void eachGivesItsAnswer(String path, String[] cells) {
        ReadOptions options =
                new ReadOptions(NEED_RATE.contains(path) ? Double.valueOf(cells[2]) : null, null, null, List.of(), 0.5);
        Supplier<Summary> read = () -> Datasets.load(folder().resolve(path), options, new Windowing(20, 120, List.of()))
                .summary();
        if (REFUSED.containsKey(path)) {
            assertThatThrownBy(read::get).isInstanceOf(BadInputException.class).hasMessageContaining(REFUSED.get(path));
            return;
        }
        Summary summary = read.get();
        double[] ofTwo = MEANS_OF_TWO.get(path);
        assertThat(summary.sourceRateHz()).isCloseTo(Double.parseDouble(cells[2]), within(0.02));
        assertThat(summary.durationS() / (ofTwo == null ? 1 : 2)).isCloseTo(Double.parseDouble(cells[3]), within(0.02));
        for (int axis = 0; axis < 3; axis++) {
            if (cells[4 + axis].isEmpty()) {
                assertThat(summary.channels()).containsExactlyElementsOf(Sensor.MAG.channels());
            } else {
                assertThat(summary.mean().get(Sensor.ACC.channels().get(axis)))
                        .isCloseTo(ofTwo == null ? Double.parseDouble(cells[4 + axis]) : ofTwo[axis], within(0.001));
            }
            if (!cells[7 + axis].isEmpty()) {
                assertThat(summary.std().get(Sensor.GYRO.channels().get(axis)))
                        .isCloseTo(Double.parseDouble(cells[7 + axis]), within(0.001));
            }
        }
        if (cells[10].contains("walking 3")) {
            assertThat(summary.labels().get("activity"))
                    .containsEntry("walking", 3)
                    .containsEntry("sitting", 4)
                    .hasSize(3);
        } else if (cells[10].contains("2 classes")) {
            assertThat(summary.labels().get("activity")).hasSize(2);
        } else if (!cells[10].isEmpty()) {
            assertThat(summary.labels())
                    .containsKeys(cells[10].replaceFirst("label .*", "activity").split(", "));
        }
    }
}
