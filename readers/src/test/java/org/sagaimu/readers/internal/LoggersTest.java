package org.sagaimu.readers.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sagaimu.readers.internal.Tables.assertMeans;
import static org.sagaimu.readers.internal.Tables.labels;
import static org.sagaimu.readers.internal.Tables.load;
import static org.sagaimu.readers.internal.Tables.table;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Summary;

class LoggersTest {
    private static final String HEADER = "time_s,acc_x,acc_y,acc_z";

    @TempDir
    Path folder;

    private Path write(String name, String text) {
        AtomicFiles.write(folder.resolve(name), text);
        return folder.resolve(name);
    }

    private static String row(int i) {
        return i / 50.0 + "," + Math.sin(i / 9.0) / 4 + ",0,1";
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        Time (s),Acceleration z (m/s^2),Acceleration y (m/s^2),Acceleration x (m/s^2) | 0.02 | 9.80665,0,0
        timestamp_ns,accelX,accelY,accelZ | 20000000 | 0,0,1
        t,ax,ay,az | 20000 | 0,0,1000
        Zeit [ms],X-Beschleunigung [mg],Y-Beschleunigung [mg],Z-Beschleunigung [mg] | 20 | 0,0,1000
        elapsed (s),x-axis (g),y-axis (g),z-axis (g) | 0.02 | 0,0,1
        time,X,Y,Z | 20 | 0,0,9.80665
        time,userAccX,userAccY,userAccZ,gravityX,gravityY,gravityZ | 20 | 0,0,0.125,0,0,0.875
        """)
    void headersAreUnderstoodByTheirWords(String header, double step, String values) {
        Dataset data = load(write("a.csv", table(header, 100, i -> i * step + "," + values)));
        assertMeans(data, 0, 0, 1);
        assertThat(data.summary().sourceRateHz()).isEqualTo(50);
    }

    @Test
    void theRateMayStandInThePreambleAndTheUnitsInARowOfTheirOwn() {
        Dataset data = load(write(
                "a.txt",
                table("# Sampling rate: 25 Hz\nGyr_X\tGyr_Y\tGyr_Z\ndeg/s\tdeg/s\tdeg/s", 50, i -> "18\t0\t0")));
        assertMeans(data, Math.PI / 10, 0, 0);
        assertThat(data.size()).isEqualTo(2);
    }

    @Test
    void timesOfDayCrossMidnight() {
        Dataset data = load(write(
                "a.csv",
                table(
                        "time,ax,ay,az",
                        40,
                        i -> (i < 20 ? "23:59:59." : "00:00:00.") + "%03d,0,0,1".formatted(i % 20 * 50))));
        assertThat(data.continuesInto(0)).isTrue();
        assertThat(data.startS(1)).isEqualTo(86_400);
    }

    @Test
    void filesOfOneRecordingAreMergedOnTime() {
        write("walk/Accelerometer.csv", table("time_s,x,y,z", 400, i -> i / 100.0 + "," + i / 1000.0 + ",0,0"));
        write("walk/Gravity.csv", table("time_s,x,y,z", 400, i -> i / 100.0 + ",0,0,1"));
        write(
                "walk/Gyroscope.csv",
                table(
                        "time_s,x (rad/s),y (rad/s),z (rad/s)",
                        75,
                        i -> 1 + i / 25.0 + "," + (1 + i / 25.0) / 10 + ",0,0"));
        write("walk/Metadata.csv", "version,device\n2,phone\n");
        Dataset data = load(folder);
        assertThat(data.size()).isEqualTo(3);
        float[] window = data.window(1);
        assertThat(new float[] {window[0], window[2 * 20], window[3 * 20]})
                .containsExactly(new float[] {0.2f, 1, 0.2f}, within(1e-3f));
        assertThat(String.join("\n", data.summary().warnings())).contains("Metadata.csv: not read", "gravity is added");
    }

    @Test
    void shuffledRepeatedAndGzippedRowsGiveTheCleanWindows() throws IOException {
        List<String> rows = new ArrayList<>(
                IntStream.range(0, 320).mapToObj(i -> row(i % 300)).toList());
        Collections.shuffle(rows, new Random(1));
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(folder.resolve("messy.csv.gz")))) {
            out.write(table(HEADER, rows.size(), rows::get).getBytes(UTF_8));
        }
        Dataset messy = load(folder.resolve("messy.csv.gz"));
        assertThat(messy.fingerprint())
                .isEqualTo(load(write("a.csv", table(HEADER, 300, LoggersTest::row)))
                        .fingerprint());
        assertThat(messy.summary().warnings()).anyMatch(line -> line.endsWith("repeating a time: 20"));
    }

    @Test
    void aClockThatStartsAgainSplitsTheRecording() {
        Dataset data =
                load(write("a.csv", table(HEADER + ",activity", 300, i -> row(i % 150) + (i < 150 ? ",sit" : ",run"))));
        assertThat(labels(data, "activity")).containsExactly("sit", "sit", "sit", "run", "run", "run");
        assertThat(data.continuesInto(2)).isFalse();
    }

    @Test
    void aWindowNeedsItsPurity() {
        Path file = write("a.csv", table(HEADER + ",activity", 100, i -> row(i) + (i < 80 ? ",sit" : ",run")));
        assertThat(labels(load(file), "activity")).containsExactly("sit", "sit");
        assertThat(labels(
                        Datasets.load(file, new ReadOptions(null, null, null, List.of(), 0.7), Tables.WINDOWS),
                        "activity"))
                .containsExactly("sit", "none");
    }

    @Test
    void aLiveTableGivesTheWindowsOfItsFile() {
        String text = table(
                HEADER,
                900,
                i -> (i + Math.sin(i) / 3 + (i < 400 ? 0 : 90)) / 50 + "," + Math.sin(i / 9.0) / 4 + ",0,1");
        Dataset data = load(write("a.csv", text));
        List<float[]> live = new ArrayList<>();
        LiveTable.read(
                new ByteArrayInputStream(text.getBytes(UTF_8)),
                ReadOptions.NONE,
                data.windowing(),
                cut -> live.add(cut.values()),
                warning -> {});
        assertThat(live)
                .hasSizeGreaterThan(15)
                .containsExactlyElementsOf(
                        data.windows(IntStream.range(0, data.size()).toArray()));
    }

    @Test
    @EnabledIfEnvironmentVariable(
            named = "SAGA_TEST_DATA",
            matches = ".+",
            disabledReason = "SAGA_TEST_DATA does not name the folder of real data")
    void realExportsGiveTheirKnownAnswers() throws IOException {
        Path loggers = Path.of(System.getenv("SAGA_TEST_DATA"), "data", "loggers");
        List<String> lines = Files.readAllLines(loggers.resolve("expected.tsv"));
        assertThat(lines).hasSize(9);
        for (String line : lines.subList(1, lines.size())) {
            String[] cells = line.split("\t", -1);
            List<String> columns = cells[0].equals("axivity") ? List.of("time", "acc_x", "acc_y", "acc_z") : List.of();
            Summary summary = Datasets.load(
                            loggers.resolve(cells[0]), new ReadOptions(null, null, null, columns, 0.5), Tables.WINDOWS)
                    .summary();
            assertThat(summary.sourceRateHz()).as(line).isCloseTo(Double.parseDouble(cells[1]), within(0.1));
            assertThat(summary.durationS()).as(line).isCloseTo(Double.parseDouble(cells[2]), within(0.1));
            for (int axis = 0; axis < 3; axis++) {
                assertThat(summary.mean().get(summary.channels().get(axis)))
                        .as(line)
                        .isCloseTo(Double.parseDouble(cells[3 + axis]), within(0.005));
            }
        }
    }
}
