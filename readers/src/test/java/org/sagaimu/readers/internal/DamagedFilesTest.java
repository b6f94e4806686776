package org.sagaimu.readers.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.sagaimu.readers.internal.Tables.table;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.ReadOptions;

/** The seeded mutation property for the binary formats, the label files, and zips and gzips around them. */
class DamagedFilesTest {
    private static final byte[] TABLE =
            table("time_s,ax,ay,az", 120, i -> i / 20.0 + ",0,0,1").getBytes(UTF_8);
    private static final ReadOptions AT_20_HZ = new ReadOptions(20.0, null, null, List.of(), 0.5);

    /** Each makes a damaged file. Where a checksum would hide the parser, some damage goes under it. */
    private static final Map<String, Function<Random, byte[]>> FILES = files();

    private static Map<String, Function<Random, byte[]>> files() {
        Map<String, byte[]> whole = new TreeMap<>(Map.of(
                "a.bin", DeviceFiles.geneactiv().getBytes(UTF_8),
                "empatica.csv", DeviceFiles.empatica().getBytes(UTF_8),
                "movesense.json", DeviceFiles.movesense().getBytes(UTF_8),
                "edge.json", DeviceFiles.edgeImpulse().getBytes(UTF_8),
                "a.npy", FormatsTest.halfFloatsInFortranOrder(),
                "a.zip", Tables.zip(new TreeMap<>(Map.of("a.csv", TABLE, "b/c.csv.gz", gzip(TABLE)))),
                "a.csv.gz", gzip(TABLE),
                "packed.gt3x", Tables.zip(DeviceFiles.gt3x(0)),
                "packed.xlsx", Tables.resource("sheets.xlsx")));
        Stream.of("snappy", "zstd-v2", "gzip", "lz4", "plain")
                .forEach(name -> whole.put(name + ".parquet", Tables.resource(name + ".parquet")));
        Map.of(
                        "wisdm.txt", table("", 60, i -> "7,Jogging," + 50_000_000L * i + ",0.0,0.0,9.8;"),
                        "turns.csv",
                                table(
                                        "time,device,sensor,x,y,z",
                                        200,
                                        i -> i / 4 * 50 + "," + i % 2 + (i % 4 < 2 ? ",acc,0,0,1" : ",gyro,90,0,0")),
                        "packets.csv",
                                table(
                                        ",a,,,b\ntime,ax,ay,az,ax,ay,az",
                                        120,
                                        i -> "5 Mar 2024 14:07:0" + i / 20 + ",0,0,1,0,0," + i / 60))
                .forEach((name, text) -> whole.put(name, text.getBytes(UTF_8)));
        ArrayFilesTest.FILES.forEach(name -> whole.put(name, Tables.resource("arrays/" + name)));
        whole.put("a.ts", ArrayFilesTest.SERIES.getBytes(UTF_8));
        whole.put("logger.json", SensorLoggerTest.json("ios", false).getBytes(UTF_8));
        LabelFilesTest.FILES.forEach((name, text) -> whole.put("labels-" + name, text.getBytes(UTF_8)));
        Map<String, Function<Random, byte[]>> files = new TreeMap<>();
        whole.forEach((name, bytes) -> files.put(name, random -> damage(bytes, random)));
        files.put("a.cwa", random -> DeviceFiles.sealed(damage(DeviceFiles.cwa(random.nextBoolean(), 100, 4), random)));
        files.put(
                "a.gt3x",
                random -> damageInside(DeviceFiles.gt3x(List.of(-1, 0, 0x1A).get(random.nextInt(3))), random));
        files.put("a.npz", random -> damageInside(unzip(Tables.resource("arrays/named.npz")), random));
        files.put("a.agdc", random -> damageInside(DeviceFiles.agdc(), random));
        files.put("a.xlsx", random -> damageInside(unzip(Tables.resource("sheets.xlsx")), random));
        return files;
    }

    @Property(tries = 2000, seed = "19")
    void damagedFilesGiveFiniteWindowsOrARefusal(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        String name = List.copyOf(FILES.keySet()).get(random.nextInt(FILES.size()));
        Path folder = Files.createTempDirectory("damaged");
        Path data = Files.write(folder.resolve(name), FILES.get(name).apply(random));
        try {
            if (name.startsWith("labels-")) {
                Files.write(folder.resolve("rec.csv"), TABLE);
                Files.writeString(folder.resolve("manifest.csv"), "file,intervals\nrec.csv," + name);
                data = folder;
            }
            Dataset read =
                    Datasets.load(data, name.matches(".*\\.(npy|ts)") ? AT_20_HZ : ReadOptions.NONE, Tables.WINDOWS);
            read.allWindows()
                    .forEach(window -> assertThat(window)
                            .doesNotContain(Float.NaN, Float.POSITIVE_INFINITY, Float.NEGATIVE_INFINITY));
            assertThat(read.summary().durationS()).isFinite();
        } catch (BadInputException refusal) {
            assertThat(refusal).hasMessageStartingWith(folder.toString());
            assertThat(refusal.getMessage()).doesNotContain("Exception", "java.", "org.");
        } finally {
            try (Stream<Path> files = Files.walk(folder)) {
                files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
            }
        }
    }

    private static byte[] damage(byte[] whole, Random random) {
        byte[] bytes = whole.clone();
        byte[] splices = "\0\u00ff\u0080\u007f,\t\n\"-.:09e{[<".getBytes(ISO_8859_1);
        for (int hits = random.nextInt(4); hits >= 0 && bytes.length > 0; hits--) {
            // Headers and footers are a small part of a file, and most of its parser.
            int offset = random.nextInt(random.nextBoolean() ? bytes.length : Math.min(200, bytes.length));
            int at = random.nextBoolean() ? offset : bytes.length - 1 - offset;
            bytes[at] = random.nextBoolean() ? (byte) random.nextInt() : splices[random.nextInt(splices.length)];
        }
        return random.nextInt(10) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length + 1)) : bytes;
    }

    private static byte[] damageInside(Map<String, byte[]> entries, Random random) {
        entries.compute(
                List.copyOf(entries.keySet()).get(random.nextInt(entries.size())),
                (name, bytes) -> damage(bytes, random));
        return Tables.zip(entries);
    }

    private static Map<String, byte[]> unzip(byte[] bytes) {
        Map<String, byte[]> entries = new LinkedHashMap<>();
        try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(bytes))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                if (!entry.isDirectory()) {
                    entries.put(entry.getName(), zip.readAllBytes());
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return entries;
    }

    private static byte[] gzip(byte[] bytes) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return packed.toByteArray();
    }
}
