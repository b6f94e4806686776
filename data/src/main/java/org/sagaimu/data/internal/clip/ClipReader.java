package org.sagaimu.data.internal.clip;

import java.util.Map;
import java.util.function.BiConsumer;
import org.sagaimu.data.internal.Dataset;

/** Reads the clips, or their precomputed embeddings, that go with a dataset's windows. */
public interface ClipReader {
    /** Refuses a window without its file, and decodes nothing. */
    void require(Dataset data, int[] windows, PairedFile kind);

    /** A hash of the files of one kind, and of where their clocks start. */
    String fingerprint(Dataset data, PairedFile kind);

    /** The precomputed embeddings, by window. */
    Map<Integer, float[]> embeddings(Dataset data, int[] windows);

    /** Passes on {@code count} evenly spread frames of each window, as {@code [frame][red, green, blue][row][column]}. */
    void frames(Dataset data, int[] windows, int count, Square square, BiConsumer<Integer, byte[][]> sink);
}
