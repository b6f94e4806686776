package org.sagaimu.data.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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

    static Dataset load(Path data) {
        return Datasets.load(data, ReadOptions.NONE, WINDOWS);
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
