package org.sagaimu.downstream.internal.ridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.pretrain.internal.task.Corpus;

/** Teaches a ridge head to do without a sensor, a device or an axis, by fitting it to masked copies of its windows too. */
public final class MaskedCopies {
    /** Of a large corpus, only about so many windows get a copy. */
    private static final int MAX_COPIES = 3000;

    private MaskedCopies() {}

    /** The copies that {@link #added} takes of some windows of a space's dataset. */
    public static int[] of(int[] windows, Corpus corpus) {
        return Arrays.stream(windows)
                .filter(window -> hasCopy(window, corpus))
                .map(RawFeatures::maskedCopy)
                .toArray();
    }

    private static boolean hasCopy(int window, Corpus corpus) {
        int row = Arrays.binarySearch(corpus.windows(), window);
        return row < 0 || row % (1 + corpus.windows().length / MAX_COPIES) == 0;
    }

    /**
     * The samples and their copies.
     *
     * @param windows the one that each sample is of
     * @param share of the total weight that goes to the copies, on average
     */
    public static List<RidgeHead.Sample> added(
            List<RidgeHead.Sample> samples, int[] windows, double share, FeatureSpace space, Engine engine) {
        if (share == 0) {
            return samples;
        }
        Corpus corpus = space.corpus();
        float[][] copies = space.vectors(of(windows, corpus), engine);
        List<RidgeHead.Sample> all = new ArrayList<>();
        for (int i = 0, copy = 0; i < windows.length; i++) {
            RidgeHead.Sample sample = samples.get(i);
            all.add(new RidgeHead.Sample(sample.features(), sample.target(), (1 - share) * sample.weight()));
            if (hasCopy(windows[i], corpus)) {
                int standsFor = Arrays.binarySearch(corpus.windows(), windows[i]) < 0
                        ? 1
                        : 1 + corpus.windows().length / MAX_COPIES;
                all.add(new RidgeHead.Sample(copies[copy++], sample.target(), share * standsFor * sample.weight()));
            }
        }
        return all;
    }
}
