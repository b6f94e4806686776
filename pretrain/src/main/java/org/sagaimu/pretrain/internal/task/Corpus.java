package org.sagaimu.pretrain.internal.task;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.Split;
import org.sagaimu.data.internal.Subwindows;
import org.sagaimu.masking.internal.Augmentation;
import org.sagaimu.spi.Windows;

/**
 * The windows that pretraining sees.
 *
 * @param usersKnown whether the user track may be read. It may not when it holds the labels to be learned
 */
public record Corpus(Dataset data, int[] windows, boolean usersKnown) {
    private static final int MOST_SAMPLED = 2000;

    /** The short windows inside these. */
    public Corpus subwindows(int length) {
        Dataset pieces = Subwindows.of(data, windows, length);
        return new Corpus(pieces, IntStream.range(0, pieces.size()).toArray(), usersKnown);
    }

    /** Enough windows to standardise on. */
    public List<float[]> sample() {
        return data.windows(Split.evenSample(windows, MOST_SAMPLED));
    }

    /** For each of the windows, its user, or else a number for its recording that no user has. */
    public int[] wearers() {
        if (!usersKnown || !data.trackNames().contains(LabelTrack.USER)) {
            return Arrays.stream(windows).map(data::recording).toArray();
        }
        LabelTrack users = data.track(LabelTrack.USER);
        return Arrays.stream(windows)
                .map(window -> users.label(window) == LabelTrack.NONE
                        ? users.classes().size() + data.recording(window)
                        : users.label(window))
                .toArray();
    }

    /** The read-only view that a pretext task gets. */
    public Windows view(Augmentation.Options augmentation) {
        return new View(data, windows, wearers(), new Augmentation(data, windows, augmentation));
    }

    private record View(Dataset data, int[] windows, int[] wearers, Augmentation augmentation) implements Windows {
        @Override
        public int size() {
            return windows.length;
        }

        @Override
        public int channels() {
            return data.channels();
        }

        @Override
        public int length() {
            return data.length();
        }

        @Override
        public double rateHz() {
            return data.windowing().rateHz();
        }

        @Override
        public void copy(int window, float[] into) {
            data.copy(windows[window], into);
        }

        @Override
        public void augment(int window, Random random, float[] into) {
            augmentation.draw(windows[window], random, into);
        }

        @Override
        public boolean contiguous(int window, int other) {
            return data.unbroken(windows[window], windows[other]);
        }

        @Override
        public int wearer(int window) {
            return wearers[window];
        }
    }
}
