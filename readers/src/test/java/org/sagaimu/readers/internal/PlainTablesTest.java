package org.sagaimu.readers.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.sagaimu.readers.internal.Tables.WINDOWS;
import static org.sagaimu.readers.internal.Tables.labels;
import static org.sagaimu.readers.internal.Tables.load;
import static org.sagaimu.readers.internal.Tables.table;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Summary;
import org.sagaimu.data.internal.Windowing;

class PlainTablesTest {

    private static final String HEADER = "time_s,acc_x,acc_y,acc_z";

    @TempDir
    Path folder;

    /** Three seconds at 20 Hz, in which x counts hundredths. */
    private static String clean() {
        return table(
                HEADER + ",activity", 60, i -> i / 20.0 + "," + i / 100.0 + ",0,1," + (i < 28 ? "sit" : "gehen ü"));
    }

    private Path write(String name, String text) {
        AtomicFiles.write(folder.resolve(name), text);
        return folder.resolve(name);
    }

    @Test
    void windowsHoldTheSamplesAndTheMajorityLabel() {
        Dataset data = load(write("a.csv", clean()));
        assertThat(data.window(1)).startsWith(0.2f, 0.21f).endsWith(1f);
        assertThat(labels(data, "activity")).containsExactly("sit", "gehen ü", "gehen ü");
        assertThat(data.summary().durationS()).isEqualTo(3);
        assertThat(data.summary().mean().get("acc_x")).isCloseTo(0.295, within(1e-6));
        assertThat(data.summary().std().get("acc_x")).isCloseTo(Math.sqrt((60 * 60 - 1) / 12.0) / 100, within(1e-6));
        assertThatThrownBy(() -> data.track("user")).hasMessageContaining("Use one of activity");
    }

    static Stream<byte[]> waysToSave() {
        Stream<String> texts = Stream.of(
                "\uFEFF" + clean(),
                clean().replace("\n", "\r\n"),
                clean().replace("\n", "\r"),
                clean().replace(',', '\t'),
                clean().replace(',', ';').replace('.', ','),
                clean().replace(",", " , "),
                "My walk\nrecorded on Monday, at home\n\n" + clean(),
                clean() + "3.0,0.6",
                clean().replace("\n", ",,\n\n,,,,\n"),
                clean().replace(HEADER, "Time_S,\"Acc X\",ACC_Y,acc.z"));
        return Stream.concat(
                texts.map(text -> text.getBytes(StandardCharsets.UTF_8)),
                Stream.of(
                        ("\uFEFF" + clean()).getBytes(StandardCharsets.UTF_16LE),
                        clean().getBytes(StandardCharsets.UTF_16BE),
                        clean().getBytes(StandardCharsets.ISO_8859_1)));
    }

    @ParameterizedTest
    @MethodSource("waysToSave")
    void howAFileWasSavedDoesNotMatter(byte[] bytes) throws IOException {
        assertThat(load(Files.write(folder.resolve("saved.csv"), bytes)).fingerprint())
                .isEqualTo(load(write("a.csv", clean())).fingerprint());
    }

    @Test
    void inferredUnitsAreConvertedAndAnnounced() {
        Dataset data = load(write(
                "a.csv",
                table(
                        "timestamp,mag_x,mag_y,mag_z,gyro_x,gyro_y,gyro_z,acc_z,acc_y,acc_x",
                        100,
                        i -> 1_700_000_000_000L + 20 * i + ",30,0,40,180,0,0,9.80665,0,0")));
        Summary summary = data.summary();
        assertThat(summary.sourceRateHz()).isEqualTo(50);
        assertThat(summary.mean().values().stream()
                        .mapToDouble(Double::doubleValue)
                        .toArray())
                .containsExactly(new double[] {0, 0, 1, Math.PI, 0, 0, 0.6, 0, 0.8}, within(1e-6));
        assertThat(String.join("\n", summary.warnings())).contains("in m/s2", "in deg/s", "in ms");
    }

    @Test
    void missingCellsAndGapsSplitARecording() {
        Dataset data = load(write(
                "a.csv",
                table(
                        HEADER,
                        100,
                        i -> (i < 75 ? 0 : 9) + i / 20.0 + "," + (i >= 42 && i <= 45 ? "NaN" : i / 1000.0) + ",0,1")));
        assertThat(IntStream.range(0, data.size()).mapToObj(i -> data.window(i)[0]))
                .containsExactly(0f, 0.02f, 0.046f, 0.075f);
        assertThat(IntStream.range(0, data.size()).mapToObj(data::continuesInto))
                .containsExactly(true, false, false, false);
        assertThat(data.summary().warnings())
                .anyMatch(line -> line.matches(".*NaN cell.*: 4"))
                .anyMatch(line -> line.matches(".*gaps in acc.*: 2"));
    }

    @Test
    void theManifestWinsOverFlagsAndGivesLabels() {
        write("set/in/a.txt", table("X,Y,Z,n,t", 60, i -> "0,0,500,7," + (5000 + 50 * i)));
        write("set/when.csv", "start,end,step\n5000,5900,lift\n6000,6300,drop\n7200,9000,drop\n");
        write(
                "set/manifest.csv",
                "File,user,acc_unit,columns,intervals,video\n.\\in\\a.txt,ann,mg,acc_x acc_y acc_z - time,when.csv,a.mp4\n");
        Dataset data = Datasets.load(folder, new ReadOptions(null, "g", null, List.of(), 0.5), WINDOWS);
        assertThat(data.summary().mean()).containsEntry("acc_z", 0.5);
        assertThat(data.trackNames()).containsExactly("step", "user");
        assertThat(labels(data, "step")).containsExactly("lift", "none", "drop");
    }

    @Test
    void aZipGivesTheFingerprintOfItsFolder() throws IOException {
        Path first = write("set/a.csv", clean());
        Path second = write("set/b.csv", clean().replace("sit", "lie"));
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(folder.resolve("set.zip")))) {
            for (Path file : List.of(second, first)) {
                zip.putNextEntry(new ZipEntry("top/" + file.getFileName()));
                Files.copy(file, zip);
            }
            zip.putNextEntry(new ZipEntry("__MACOSX/top/._a.csv"));
        }
        assertThat(load(folder.resolve("set.zip")).fingerprint())
                .isEqualTo(load(folder.resolve("set")).fingerprint());
        assertThat(load(first).fingerprint()).isNotEqualTo(load(second).fingerprint());
    }

    @Test
    void onlySharedSensorsAreKeptAndWantedOnesAreRequired() {
        write("a.csv", table(HEADER, 5, i -> i / 20.0 + ",0,0,1"));
        write("b.csv", table(HEADER + ",mag_x,mag_y,mag_z", 5, i -> i / 20.0 + ",0,0,1,1,2,3"));
        Summary summary = load(folder).summary();
        assertThat(summary.channels()).containsExactly("acc_x", "acc_y", "acc_z");
        assertThat(summary.windows()).isZero();
        assertThatThrownBy(() -> Datasets.load(folder, ReadOptions.NONE, new Windowing(20, 20, List.of(Sensor.MAG))))
                .hasMessageContaining("a.csv: it has no mag_x");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            '' | it is empty
            a,b,c/0,0,1 | line 1: no header names
            acc_x,acc_y/0,0 | --columns
            time,x,y,z/0,0,0,.1/.1,0,0,.1 | unclear which sensor
            acc_x,acc_y,acc_z/0,0,1/0,0,1 | --rate-hz
            time,acc_x,acc_y,acc_z/0,0,0,1/1,0,0,1 | unit of time is unclear
            time,acc_x,acc_y,acc_z/0,0,0,1/.1,0,1f,1 | line 3: '1f' in column 3 is not a number
            time,acc_x,acc_y,acc_z/0,0,0,1/.1,0,0/.2,0,0 | line 3: the row has 3 cells
            time,acc_x,acc_y,acc_z/0,0,0,1/.1,0,0,1,7 | line 3: the row has 5 cells
            time,acc_x,acc_y,acc_z/0,0,0,4096/.1,0,0,4096 | raw counts
            time,acc_x,acc_y,acc_z/0,0,0,1/.1,0,0,1/.2,0,0,1/9e9,0,0,1 | over 100 years
            time,acc_x,acc_y,acc_z/0,0,0,.1/.1,0,0,.1 | --acc-unit
            time,gyro_x,gyro_y,gyro_z/0,0,0,20/.1,0,0,20 | --gyro-unit
            time;acc_x;acc_y;acc_z/0;0;0;1.000/0,1;0;0;0,999 | both points and commas
            """)
    void refusalsNameTheCause(String rows, String expected) {
        Path file = write("bad.csv", rows.replace('/', '\n'));
        assertThatThrownBy(() -> load(file))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith(file.toString())
                .hasMessageContaining(expected);
    }

    @Test
    void suspiciousLabelsGetWarnings() {
        List.of("a.csv", "b.csv", "c.csv").forEach(name -> write(name, clean()));
        write("manifest.csv", "file,user,placement\na.csv,Ann\u00a0Lee,hip\nb.csv,ann lee.,wrist\nc.csv,,hip\n");
        assertThat(String.join("\n", load(folder).summary().warnings()))
                .contains("spelt almost alike", "have no user", "same moment");
    }

    @Test
    void aManifestCannotReachOutsideItsDataset() {
        write("a.csv", clean());
        write("set/manifest.csv", "file\n../a.csv\n");
        assertThatThrownBy(() -> load(folder.resolve("set")))
                .hasMessageContaining("line 2: the dataset has no file '../a.csv'");
    }
}
