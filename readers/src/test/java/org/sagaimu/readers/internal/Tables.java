package org.sagaimu.readers.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.data.internal.Axes;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Windowing;

/** Writes and loads small datasets, in windows of one second. */
final class Tables {
    static final Windowing WINDOWS = new Windowing(20, 20, List.of());

    private Tables() {}

    static String table(String header, int rows, IntFunction<String> row) {
        return IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n", header + "\n", "\n"));
    }

    static Dataset load(Path data, double rateHz) {
        return Datasets.load(data, new ReadOptions(rateHz, null, null, List.of(), 0.5), WINDOWS);
    }

    /** Takes the settings as pairs of a key and its value. */
    static Dataset load(Path data, String... settings) {
        Map<String, String> flags = new HashMap<>();
        for (int i = 0; i < settings.length; i += 2) {
            flags.put(settings[i], settings[i + 1]);
        }
        String axes = flags.getOrDefault("axes", "");
        return Datasets.load(
                data,
                new ReadOptions(
                        flags.containsKey("rate_hz") ? Double.valueOf(flags.get("rate_hz")) : null,
                        flags.get("acc_unit"),
                        flags.get("gyro_unit"),
                        Stream.ofNullable(flags.get("columns")).toList(),
                        0.5,
                        List.of(),
                        "",
                        flags.getOrDefault("date_order", ""),
                        axes),
                WINDOWS.withAxes(Axes.parse(axes, "")));
    }

    static Path write(Path file, String text) {
        AtomicFiles.write(file, text);
        return file;
    }

    /** Acceleration in g at 50 Hz whose x is a slow wave, so that wrong times give wrong windows. */
    static String wave(int row) {
        return Math.sin(row / 9.0) / 4 + ",0,1";
    }

    static String warnings(Dataset data) {
        return String.join("\n", data.summary().warnings());
    }

    static byte[] zip(Map<String, byte[]> entries) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
                ZipEntry dated = new ZipEntry(entry.getKey());
                dated.setTimeLocal(LocalDateTime.of(2024, 1, 1, 0, 0));
                zip.putNextEntry(dated);
                zip.write(entry.getValue());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    static byte[] resource(String name) {
        try (InputStream in = Tables.class.getResourceAsStream(name)) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static List<String> labels(Dataset data, String name) {
        LabelTrack track = data.track(name);
        return IntStream.range(0, data.size())
                .map(track::label)
                .mapToObj(label -> label < 0 ? "none" : track.classes().get(label))
                .toList();
    }

    static void assertMeans(Dataset data, double... means) {
        assertThat(data.summary().mean().values().stream()
                        .mapToDouble(Double::doubleValue)
                        .toArray())
                .containsExactly(means, within(1e-5));
    }
}
