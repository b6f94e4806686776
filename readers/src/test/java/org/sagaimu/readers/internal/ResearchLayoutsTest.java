package org.sagaimu.readers.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sagaimu.readers.internal.Tables.assertMeans;
import static org.sagaimu.readers.internal.Tables.labels;
import static org.sagaimu.readers.internal.Tables.load;
import static org.sagaimu.readers.internal.Tables.table;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.readers.internal.table.Npy;

/** Files generated in each published layout, whole and then damaged. */
class ResearchLayoutsTest {
    private static final String G = "9.80665";
    private static final ReadOptions AT_20_HZ = new ReadOptions(20.0, null, null, List.of(), 0.5);
    private static final String HHAR = "Index,Arrival_Time,Creation_Time,x,y,z,User,Model,Device,gt";

    private static final Map<String, Map<String, byte[]>> LAYOUTS = new TreeMap<>(Map.of(
            "hhar",
                    Map.of(
                            "Phones_accelerometer.csv",
                            bytes(table(HHAR, 80, i -> hhar(i, "0,0," + G, "ab"))),
                            "Phones_gyroscope.csv",
                            bytes(table(HHAR, 80, i -> hhar(i, "2,0,0", "ba")))),
            "shoaib",
                    Map.of(
                            "Participant_3.csv",
                            bytes(table(
                                    "Left_pocket,,,Right_pocket\n"
                                            + "time_stamp,Ax,Ay,Az,Lx,Ly,Lz,Gx,Gy,Gz,Mx,My,Mz,,"
                                                    .repeat(5)
                                                    .replaceAll(",$", ""),
                                    50,
                                    i -> IntStream.range(0, 5)
                                                    .mapToObj(block ->
                                                            "1.39e12,0,0," + G + ",7,7,7," + block + ",0,0,0,5,0,")
                                                    .collect(Collectors.joining(","))
                                            + "upsatirs"))),
            "uca-ehar",
                    Map.of(
                            "SITTING_T4_2.csv",
                            bytes(table(
                                    "T;Ax;Ay;Az;Gx;Gy;Gz;P;CLASS",
                                    53,
                                    i -> Math.round(i * 1000 / 26.0) + ";0;0;" + G + ";2;0;0;;"
                                            + (i < 26 ? "SITTING" : "SIT_TO_STAND")))),
            "opportunity",
                    Map.of(
                            "S2-ADL1.dat",
                            bytes(table(
                                    "",
                                    31,
                                    i -> IntStream.rangeClosed(1, 250)
                                            .mapToObj(ResearchLayoutsTest::opportunity)
                                            .collect(Collectors.joining(" "))))),
            "ego4d",
                    Map.of(
                            "video.csv",
                            bytes(table(
                                    "component_idx,component_timestamp_ms,canonical_timestamp_ms,gyro_x,gyro_y,gyro_z,accl_x,accl_y,accl_z",
                                    60,
                                    i -> "0," + 20 * i + "," + (i < 10 ? "" : 7000 + 20 * i) + ",2,0,0,0,0," + G))),
            "limu-bert",
                    Map.of(
                            "uci/data_20_20.npy",
                            array(i -> i % 6 == 2 ? 9.80665 : i % 6 == 3 ? 2 : 0, 6, 20, 6),
                            "uci/label_20_20.npy",
                            array(i -> i % 2 == 0 ? 6 - i / 40 : 3, 6, 20, 2)),
            "arrays",
                    Map.of(
                            "X.npy",
                            array(i -> i / 20 % 3 == 2 ? 1 : 0, 2, 3, 20),
                            "Y.npy",
                            strings("sit", "läuf"),
                            "pid.npy",
                            array(i -> 7, 2)),
            "tables",
                    Map.of(
                            "a.csv",
                            bytes(table(
                                    "Rate: 20 Hz\ndate,ax,ay,az,activity",
                                    40,
                                    i -> "2024-02-03 10:00:0%d.%03d,0,0,1,sit".formatted(i / 20, i % 20 * 50))),
                            "i.csv",
                            bytes("start,end,step\n2024-02-03 10:00:01,2024-02-03 10:00:09,lift\n"),
                            "manifest.csv",
                            bytes("file,rate_hz,acc_unit,intervals\na.csv,20,g,i.csv\n"))));

    private static String hhar(int i, String values, String users) {
        return i + ",0," + i % 40 * 50_000_000L + "," + values + "," + users.charAt(i / 40) + ",s3,s3_1,"
                + (i % 40 < 20 ? "walk" : "null");
    }

    private static String opportunity(int column) {
        return switch (column) {
            case 40, 66, 92 -> "1000";
            case 41, 67, 93 -> "2000";
            case 244 -> "4";
            case 2 -> "NaN";
            case 245 -> "102";
            default -> "0";
        };
    }

    private static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }

    private static byte[] array(IntToDoubleFunction value, int... shape) {
        float[] values = new float[Arrays.stream(shape).reduce(1, (a, b) -> a * b)];
        IntStream.range(0, values.length).forEach(i -> values[i] = (float) value.applyAsDouble(i));
        return Npy.encode(List.of(values), shape);
    }

    private static byte[] strings(String first, String second) {
        String header = "{'descr': '<U4', 'fortran_order': False, 'shape': (2,), }\n";
        byte[] values = (first + "\0".repeat(4 - first.length()) + second).getBytes(Charset.forName("UTF-32LE"));
        return ByteBuffer.allocate(10 + header.length() + values.length)
                .put(("\u0093NUMPY\1\0" + (char) header.length() + "\0" + header).getBytes(StandardCharsets.ISO_8859_1))
                .put(values)
                .array();
    }

    private static void write(Path folder, String layout) throws IOException {
        for (Map.Entry<String, byte[]> file : LAYOUTS.get(layout).entrySet()) {
            Files.createDirectories(folder.resolve(file.getKey()).getParent());
            Files.write(folder.resolve(file.getKey()), file.getValue());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        hhar | 0 0 1 2 0 0 | activity | walk none walk none
        hhar | 0 0 1 2 0 0 | user | a a b b
        shoaib | 0 0 1 2 0 0 0 1 0 | placement | left_pocket right_pocket wrist upper_arm belt
        shoaib | 0 0 1 2 0 0 0 1 0 | activity | upstairs upstairs upstairs upstairs upstairs
        uca-ehar | 0 0 1 2 0 0 | activity | sitting none
        opportunity | 0 0 1 2 0 0 | activity | coffee_time coffee_time coffee_time
        opportunity | 0 0 1 2 0 0 | locomotion | sit sit sit
        limu-bert | 0 0 1 2 0 0 | activity | lying standing sitting downstairs upstairs walking
        arrays | 0 0 1 | activity | sit läuf
        arrays | 0 0 1 | user | 7 7
        tables | 0 0 1 | step | none lift
        """)
    void eachLayoutGivesItsUnitsAndLabels(
            String layout, String means, String track, String classes, @TempDir Path folder) throws IOException {
        write(folder, layout);
        Dataset data = Datasets.load(folder, flags(layout), Tables.WINDOWS);
        assertThat(data.summary().layout()).isEqualTo(layout);
        assertMeans(
                data,
                Arrays.stream(means.split(" ")).mapToDouble(Double::parseDouble).toArray());
        assertThat(String.join(" ", labels(data, track))).isEqualTo(classes);
    }

    @Test
    void ego4dKeepsTheCanonicalClock(@TempDir Path folder) throws IOException {
        write(folder, "ego4d");
        assertMeans(load(folder), 0, 0, 1, 2, 0, 0);
        assertThat(load(folder).startS(0)).isEqualTo(7.2);
    }

    @Property(tries = 2500, seed = "6")
    void damagedFilesGiveFiniteWindowsOrARefusal(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        String layout = List.copyOf(LAYOUTS.keySet()).get(random.nextInt(LAYOUTS.size()));
        List<String> names = LAYOUTS.get(layout).keySet().stream().sorted().toList();
        String victim = names.get(random.nextInt(names.size()));
        Path folder = Files.createTempDirectory("damaged");
        try {
            write(folder, layout);
            Files.write(folder.resolve(victim), damage(LAYOUTS.get(layout).get(victim), random));
            Dataset data = Datasets.load(folder, flags(layout), Tables.WINDOWS);
            for (int window = 0; window < data.size(); window++) {
                assertThat(data.window(window))
                        .doesNotContain(Float.NaN, Float.POSITIVE_INFINITY, Float.NEGATIVE_INFINITY);
            }
            assertThat(data.summary().durationS()).isFinite();
        } catch (BadInputException refusal) {
            assertThat(refusal).hasMessageStartingWith(folder.toString());
        } finally {
            try (Stream<Path> files = Files.walk(folder)) {
                files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
            }
        }
    }

    private static byte[] damage(byte[] whole, Random random) {
        List<String> splices = List.of(
                ",",
                ";",
                "\t",
                "\n",
                "\r",
                "\"",
                "-",
                "e",
                ".",
                "0",
                "9",
                " ",
                "x",
                "\0",
                "\u00ff",
                "",
                "NaN",
                "e300",
                "99999999999",
                ":",
                "(",
                "#");
        StringBuilder text = new StringBuilder(new String(whole, StandardCharsets.ISO_8859_1));
        for (int hits = random.nextInt(4); hits >= 0 && text.length() > 0; hits--) {
            // Headers are a small part of a file, and most of its parser.
            int at = random.nextInt(random.nextBoolean() ? text.length() : Math.min(150, text.length()));
            text.replace(
                    at,
                    random.nextInt(20) == 0 ? text.length() : at + random.nextInt(3),
                    splices.get(random.nextInt(splices.size())));
        }
        return text.toString().getBytes(StandardCharsets.ISO_8859_1);
    }

    @Test
    void endlessLinesAndArchivesAreRefused(@TempDir Path folder) throws IOException {
        assertThatThrownBy(() -> load(Files.writeString(folder.resolve("line.csv"), "x".repeat(100_000))))
                .hasMessageContaining("65,536 characters");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(folder.resolve("bomb.csv.gz")))) {
            out.write(bytes("time,ax,ay,az" + "\n".repeat(80_000_000)));
        }
        assertThatThrownBy(() -> load(folder.resolve("bomb.csv.gz"))).hasMessageContaining("500 times its size");
    }

    private static ReadOptions flags(String layout) {
        return layout.matches("arrays|tables") ? AT_20_HZ : ReadOptions.NONE;
    }
}
