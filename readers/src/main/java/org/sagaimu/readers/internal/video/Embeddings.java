package org.sagaimu.readers.internal.video;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.clip.PairedFile;
import org.sagaimu.readers.internal.table.Npy;
import org.sagaimu.readers.internal.table.SourceFile;

/** Precomputed embeddings of the clips: one vector for a recording, or a row for each of its windows. */
public final class Embeddings {
    private static final int LONGEST = 1 << 16;

    private Embeddings() {}

    /** By window. */
    public static Map<Integer, float[]> read(Dataset data, int[] windows) {
        Map<Integer, IntSummaryStatistics> spans = IntStream.range(
                        0, data.recorded().size())
                .boxed()
                .collect(Collectors.groupingBy(data::recording, Collectors.summarizingInt(window -> window)));
        TreeMap<Integer, float[]> vectors = new TreeMap<>();
        Pairs.read(data, windows, PairedFile.EMBEDDING, (file, own) -> {
            IntSummaryStatistics span = Objects.requireNonNull(spans.get(data.recording(data.recordedWindow(own[0]))));
            float[][] rows = rows(file, span.getCount());
            if (!vectors.isEmpty() && vectors.firstEntry().getValue().length != rows[0].length) {
                throw new BadInputException(
                        file.place(),
                        "it has " + rows[0].length + " features, and those before it "
                                + vectors.firstEntry().getValue().length,
                        "Embed all clips with one model");
            }
            Arrays.stream(own)
                    .forEach(window -> vectors.put(
                            window, rows[rows.length == 1 ? 0 : data.recordedWindow(window) - span.getMin()]));
        });
        return vectors;
    }

    private static float[][] rows(SourceFile file, long windows) {
        try (Npy array = Npy.open(file)) {
            int[] shape = array.shape();
            int count = shape.length == 1 ? 1 : shape[0];
            int features = shape[shape.length - 1];
            if (shape.length > 2 || (count != 1 && count != windows) || features < 1 || features > LONGEST) {
                throw new BadInputException(
                        file.place(),
                        "its shape is " + Arrays.toString(shape),
                        "Save one vector of up to " + LONGEST + " features, or a row for each of the recording's "
                                + windows + " windows");
            }
            float[][] rows = new float[count][features];
            for (float[] row : rows) {
                for (int i = 0; i < features; i++) {
                    row[i] = (float) array.number();
                    if (!Float.isFinite(row[i])) {
                        throw new BadInputException(
                                file.place(), "it holds " + row[i], "Replace the values that are not finite");
                    }
                }
            }
            return rows;
        }
    }
}
