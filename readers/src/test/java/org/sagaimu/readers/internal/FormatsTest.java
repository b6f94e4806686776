package org.sagaimu.readers.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.sagaimu.readers.internal.Tables.assertMeans;
import static org.sagaimu.readers.internal.Tables.labels;
import static org.sagaimu.readers.internal.Tables.load;
import static org.sagaimu.readers.internal.Tables.table;
import static org.sagaimu.readers.internal.Tables.warnings;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.spi.Reader;

/**
 * Formats other than text tables. The Parquet fixtures were written by arrow-rs and the workbook by ExcelJS; each holds
 * the rows of {@link #TEXT}.
 */
class FormatsTest {
    private static final String TEXT = table(
            "time,acc_x,acc_y,acc_z,activity",
            60,
            i -> "2024-03-05 14:07:%06.3f,".formatted(i / 20.0) + i / 64.0 + ",0,1,"
                    + (i < 20 ? "sit" : i < 40 ? "" : "\"geh \"\"ü\"\"\""));
    private static final double TURN = Math.toRadians(125);

    @TempDir
    Path folder;

    private Dataset read(String name, byte[] bytes) throws IOException {
        return load(Files.write(folder.resolve(name), bytes));
    }

    private static void assertDevice(Dataset data, double rateHz, double durationS, double... means) {
        assertMeans(data, means);
        assertThat(data.startS(0)).isCloseTo(DeviceFiles.START_S, within(0.03));
        assertThat(data.summary().sourceRateHz()).isCloseTo(rateHz, within(0.05));
        assertThat(data.summary().durationS()).isCloseTo(durationS, within(0.05));
    }

    @Test
    void axivityIsTimedByItsClockRatherThanItsNominalRate() throws IOException {
        assertDevice(read("a.cwa", DeviceFiles.cwa(false, 98, 98)), 98, 120, 0.5, -0.25, 1);
        assertDevice(read("a.CWA", DeviceFiles.cwa(true, 102, 102)), 102, 40, 0.5, -0.25, 1, TURN, 0, 0);
    }

    @ParameterizedTest
    @ValueSource(ints = {-1, 0x00, 0x1A})
    void actiGraphIsReadInItsThreeEncodings(int type) throws IOException {
        assertDevice(read("a.gt3x", Tables.zip(DeviceFiles.gt3x(type))), 30, 6, 0.5, -0.25, 1);
    }

    @Test
    void geneactivEmpaticaAndMovesenseGiveTheirUnitsAndDates() throws IOException {
        assertDevice(read("a.bin", DeviceFiles.geneactiv().getBytes(UTF_8)), 100, 9, 0.5, -0.25, 1);
        assertDevice(read("a.csv", DeviceFiles.empatica().getBytes(UTF_8)), 32, 3, 0.5, -0.25, 1);
        assertDevice(read("a.json", DeviceFiles.movesense().getBytes(UTF_8)), 50, 3, 0.5, -0.25, 1, TURN, 0, 0);
    }

    @Test
    void aDamagedBlockIsACountedGap() throws IOException {
        byte[] cwa = DeviceFiles.cwa(false, 100, 5);
        cwa[1024 + 2 * 512 + 99]++;
        Map<String, byte[]> gt3x = DeviceFiles.gt3x(0x1A);
        byte[] stored = stored(gt3x);
        stored[500]++;
        byte[] bin = DeviceFiles.geneactiv().getBytes(UTF_8);
        bin[5000] = '?';
        for (Dataset data : List.of(read("a.cwa", cwa), read("a.gt3x", stored), read("a.bin", bin))) {
            assertThat(data.summary().gaps()).isOne();
            assertThat(warnings(data)).contains("damaged blocks skipped, each leaving a gap: 1");
            assertMeans(data, 0.5, -0.25, 1);
        }
    }

    /** Uncompressed, as devices write them. */
    private static byte[] stored(Map<String, byte[]> entries) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.setLevel(0);
            for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
                zip.putNextEntry(new ZipEntry(entry.getKey()));
                zip.write(entry.getValue());
            }
        }
        return bytes.toByteArray();
    }

    @Test
    void edgeImpulseIsLabelledByItsListOrItsNames() {
        List.of("a.1.json", "b.1.json", "wave.1.json")
                .forEach(name -> Tables.write(folder.resolve("training/" + name), DeviceFiles.edgeImpulse()));
        Tables.write(folder.resolve("info.labels"), """
            {"files":[{"path":"training/a.1.json","label":{"type":"label","label":"idle"}},
             {"path":"training/b.1.json","label":{"type":"multi-label","labels":[{"startIndex":50,"endIndex":99,"label":"up"}]}}]}
            """);
        assertThat(labels(load(folder), "activity")).containsExactly("idle", "idle", "none", "up", "wave", "wave");
        assertMeans(load(folder), 0.5, -0.25, 1);
    }

    @Test
    void aManifestLabelsDevicesFilesBesideTables() throws IOException {
        Files.write(folder.resolve("a.cwa"), DeviceFiles.cwa(false, 100, 2));
        Tables.write(folder.resolve("b.csv"), table("time_s,ax,ay,az", 20, i -> i / 20.0 + ",0,0,1"));
        Tables.write(folder.resolve("i.csv"), "start,end,activity\n2024-03-05 14:07:01,2024-03-05 14:08:00,sit\n");
        Tables.write(folder.resolve("manifest.csv"), "file,user,intervals\na.cwa,ann,i.csv\nb.csv,ben,\n");
        Dataset data = load(folder);
        assertThat(labels(data, "user")).containsExactly("ann", "ann", "ben");
        assertThat(labels(data, "activity")).containsExactly("none", "sit", "none");
    }

    @Test
    void anExportIsNotReadTwiceWithItsOriginal() throws IOException {
        Files.write(folder.resolve("a.cwa"), DeviceFiles.cwa(false, 100, 2));
        Path export = Tables.write(folder.resolve("a.csv"), TEXT);
        assertThat(load(folder).fingerprint()).isEqualTo(load(export).fingerprint());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "snappy.parquet",
                "zstd-v2.parquet",
                "gzip.parquet",
                "lz4.parquet",
                "plain.parquet",
                "sheets.xlsx"
            })
    void aBinaryTableGivesTheWindowsOfItsText(String name) throws IOException {
        Dataset data = read("set.zip", Tables.zip(Map.of(name, Tables.resource(name))));
        assertThat(data.fingerprint())
                .isEqualTo(read("a.csv", TEXT.getBytes(UTF_8)).fingerprint());
        assertThat(data.startS(0)).isEqualTo(DeviceFiles.START_S);
    }

    /** Two windows of 20 samples, in which x is the window's number and a half, y is -2 and z is 0.25. */
    static byte[] halfFloatsInFortranOrder() {
        String header = "{'descr': '<f2', 'fortran_order': True, 'shape': (2, 20, 3), }\n";
        byte[] values = HexFormat.of().parseHex("0038003e".repeat(20) + "00c0".repeat(40) + "0034".repeat(40));
        return ("\u0093NUMPY\1\0" + (char) header.length() + "\0" + header + new String(values, ISO_8859_1))
                .getBytes(ISO_8859_1);
    }

    @Test
    void arraysMayBeHalfFloatsInFortranOrder() throws IOException {
        Dataset data = Datasets.load(
                Files.write(folder.resolve("X.npy"), halfFloatsInFortranOrder()),
                new ReadOptions(20.0, "g", null, List.of(), 0.5),
                Tables.WINDOWS);
        assertThat(data.window(0))
                .startsWith(0.5f, 0.5f)
                .containsOnly(0.5f, -2, 0.25f)
                .endsWith(0.25f);
        assertThat(data.window(1)).startsWith(1.5f, 1.5f).containsOnly(1.5f, -2, 0.25f);
    }

    /** Reads a line as a user's name, and gives a second of samples for each. */
    private record NamesReader(String extension) implements Reader {
        @Override
        public String name() {
            return "names";
        }

        @Override
        public boolean recognises(Reader.Source source) {
            return source.name().endsWith(extension);
        }

        @Override
        public void read(Reader.Source source, Reader.Sink sink) throws IOException {
            try (InputStream in = source.open()) {
                for (String user : new String(in.readAllBytes(), UTF_8).lines().toList()) {
                    sink.begin(Set.of(Reader.Sensor.GYROSCOPE), Map.of("User", user));
                    IntStream.range(0, 20).forEach(i -> sink.sample(Reader.Sensor.GYROSCOPE, i / 20.0, 1, 2, 3));
                }
            }
        }
    }

    @Test
    void aUsersReaderComesFirstAndCanBeForced() {
        Tables.write(folder.resolve("a.cwa"), "ann\nben\n");
        BiFunction<String, String, Dataset> read = (extension, name) -> Datasets.load(
                folder,
                new ReadOptions(null, null, null, List.of(), 0.5, List.of(new NamesReader(extension)), name, "", ""),
                Tables.WINDOWS);
        assertThat(labels(read.apply(".cwa", ""), "user")).containsExactly("ann", "ben");
        assertThat(read.apply(".other", "names").summary().layout()).isEqualTo("names");
        assertThatThrownBy(() -> read.apply(".cwa", "cwa")).hasMessageContaining("header of an Axivity file");
        assertThatThrownBy(() -> read.apply(".cwa", "nemes")).hasMessageContaining("Use one of names, cwa");
    }

    @Test
    void ego4dLeavesOutItsFaultyFilesAndPairsClipsOnTheCanonicalClock() {
        String header =
                "component_idx,component_timestamp_ms,canonical_timestamp_ms,gyro_x,gyro_y,gyro_z,accl_x,accl_y,accl_z";
        Tables.write(folder.resolve("a.csv"), table(header, 60, i -> "0," + 20 * i + "," + 20 * i + ",2,0,0,,,"));
        Tables.write(
                folder.resolve("b.csv"),
                table(header, 60, i -> "0," + 20 * i + "," + (i < 50 ? 20 * i : 4e15 + 20 * i) + ",2,0,0,0,0,9.80665"));
        Tables.write(
                folder.resolve("c.csv"),
                table(header, 60, i -> "0," + 20 * i + "," + (7000 + 20 * i) + ",2,0,0,0,0,9.80665"));
        Tables.write(folder.resolve("manifest.csv"), "video_uid,s3_path\na,s3://a\n");
        assertMeans(load(folder), 0, 0, 1, 2, 0, 0);
        assertThat(warnings(load(folder))).contains("a.csv: left out: it has no acceleration", "b.csv: left out");
        Tables.write(folder.resolve("manifest.csv"), "file,video\na.csv,a.mp4\nc.csv,c.mp4\n");
        Dataset paired = load(folder);
        assertThat(paired.startS(0) - paired.companions(0).startS()).isEqualTo(7);
    }
}
