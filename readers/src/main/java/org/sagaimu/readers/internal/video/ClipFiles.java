package org.sagaimu.readers.internal.video;

import java.util.Map;
import java.util.function.BiConsumer;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.clip.ClipReader;
import org.sagaimu.data.internal.clip.PairedFile;
import org.sagaimu.data.internal.clip.Square;

/** Reads clips and embeddings from the files that a dataset's manifest names. */
public final class ClipFiles implements ClipReader {
    @Override
    public void require(Dataset data, int[] windows, PairedFile kind) {
        Pairs.read(data, windows, kind, (file, own) -> {});
    }

    @Override
    public String fingerprint(Dataset data, PairedFile kind) {
        return Pairs.fingerprint(data, kind);
    }

    @Override
    public Map<Integer, float[]> embeddings(Dataset data, int[] windows) {
        return Embeddings.read(data, windows);
    }

    @Override
    public void frames(Dataset data, int[] windows, int count, Square square, BiConsumer<Integer, byte[][]> sink) {
        new Clips(count, square).read(data, windows, sink);
    }
}
