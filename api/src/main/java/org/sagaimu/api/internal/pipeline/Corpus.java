package org.sagaimu.api.internal.pipeline;

import java.util.List;
import java.util.stream.IntStream;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Split;
import org.sagaimu.data.internal.Subwindows;
import org.sagaimu.downstream.internal.hierarchy.Hierarchy;
import org.sagaimu.masking.internal.Augmentation;

/** The windows that pretraining sees. Under a hierarchy they are the short ones. */
public record Corpus(Dataset data, int[] windows) {
    public static Corpus of(Setup setup) {
        return of(setup, setup.unlabelled());
    }

    static Corpus of(Setup setup, int[] windows) {
        Hierarchy hierarchy = setup.settings().hierarchy();
        if (!hierarchy.used()) {
            return new Corpus(setup.data(), windows);
        }
        Dataset pieces = Subwindows.of(setup.data(), windows, hierarchy.length());
        return new Corpus(pieces, IntStream.range(0, pieces.size()).toArray());
    }

    Augmentation views(Augmentation.Options range) {
        return new Augmentation(data, windows, range);
    }

    /** Enough windows to standardise on. */
    List<float[]> sample() {
        return data.windows(Split.evenSample(windows, 2000));
    }
}
