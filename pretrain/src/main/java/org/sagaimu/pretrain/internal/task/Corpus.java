package org.sagaimu.pretrain.internal.task;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.Split;
import org.sagaimu.data.internal.Subwindows;
import org.sagaimu.masking.internal.Augmentation;
import org.sagaimu.pretrain.internal.feature.Smoothing;
import org.sagaimu.spi.Windows;

/**
 * The windows that pretraining sees.
 *
 * @param task the label track that is to be learned, and so may not be read here; empty for none
 * @param reachS how far apart two windows may lie and still be taken for the same activity
 */
public record Corpus(Dataset data, int[] windows, String task, double reachS) {
    /** The reach where each recording holds one activity. */
    public static final double REACH_S = 48;

    /** Smoothing reaches further, because it weighs each neighbour by its likeness. */
    private static final double SMOOTHING_REACHES = 1.5;

    private static final int MAX_SAMPLED = 2000;

    /** {@link #spread} keeps runs of this many windows together. */
    private static final int RUN = 24;

    /** A shorter recording probably holds one activity, and so cannot stand in for a wearer. */
    private static final int MIN_WINDOWS_OF_A_STAND_IN = 100;

    /** With the default reach. */
    public Corpus(Dataset data, int[] windows, String task) {
        this(data, windows, task, REACH_S);
    }

    /** Averages each of the windows' vectors with the similar ones near it in time, as {@link Smoothing#overTime} does. */
    public float[][] smoothed(float[][] vectors, double bandwidth) {
        return Smoothing.overTime(
                vectors,
                runs(),
                (int) Math.round(SMOOTHING_REACHES * reachS / data.windowing().strideS()),
                bandwidth);
    }

    /** The short windows inside these. */
    public Corpus subwindows(int length) {
        Dataset pieces = Subwindows.of(data, windows, length);
        return new Corpus(pieces, IntStream.range(0, pieces.size()).toArray(), task, reachS);
    }

    /** Enough windows to standardise on. */
    public List<float[]> sample() {
        return data.windows(Split.evenSample(windows, MAX_SAMPLED));
    }

    /** For each of the windows, its user, or else a number for its recording that no user has. */
    public int[] wearers() {
        if (!readable(LabelTrack.USER)) {
            return Arrays.stream(windows).map(data::recording).toArray();
        }
        LabelTrack users = data.track(LabelTrack.USER);
        return Arrays.stream(windows)
                .map(window -> users.label(window) == LabelTrack.NONE
                        ? users.classes().size() + data.recording(window)
                        : users.label(window))
                .toArray();
    }

    /** For each of the windows, a number for its {@linkplain #wearers wearer} and its placement together. */
    public int[] devices() {
        return byPlacement(wearers());
    }

    /** As {@link #devices}, but the short recordings of unknown users count as one wearer. */
    public int[] groups() {
        int[] wearers = wearers();
        Map<Integer, Long> sizes =
                Arrays.stream(wearers).boxed().collect(Collectors.groupingBy(wearer -> wearer, Collectors.counting()));
        int users = readable(LabelTrack.USER)
                ? data.track(LabelTrack.USER).classes().size()
                : 0;
        return byPlacement(Arrays.stream(wearers)
                .map(wearer ->
                        wearer < users || sizes.getOrDefault(wearer, 0L) >= MIN_WINDOWS_OF_A_STAND_IN ? wearer : -1)
                .toArray());
    }

    /** Numbers the pairs of wearer and placement from 0, as they first occur. */
    private int[] byPlacement(int[] wearers) {
        IntUnaryOperator placement =
                readable(LabelTrack.PLACEMENT) ? data.track(LabelTrack.PLACEMENT)::label : window -> 0;
        Map<List<Integer>, Integer> numbers = new HashMap<>();
        return IntStream.range(0, windows.length)
                .map(i -> numbers.computeIfAbsent(
                        List.of(wearers[i], placement.applyAsInt(windows[i])), absent -> numbers.size()))
                .toArray();
    }

    private boolean readable(String track) {
        return !task.equalsIgnoreCase(track) && data.trackNames().contains(track);
    }

    /** For each of the windows, a number that it shares with the next one only if that follows it without a gap. */
    public int[] runs() {
        int[] runs = new int[windows.length];
        for (int i = 1; i < runs.length; i++) {
            boolean follows = windows[i] == windows[i - 1] + 1 && data.unbroken(windows[i - 1], windows[i]);
            runs[i] = runs[i - 1] + (follows ? 0 : 1);
        }
        return runs;
    }

    /** About {@code most} of the windows at most, as evenly spread runs, and also the runs that hold a {@code kept} one. */
    public Corpus spread(int most, int[] kept) {
        int every = 1 + (windows.length - 1) / most;
        BitSet keptRuns = new BitSet();
        Arrays.stream(kept).forEach(window -> keptRuns.set(Arrays.binarySearch(windows, window) / RUN));
        return new Corpus(
                data,
                IntStream.range(0, windows.length)
                        .filter(i -> i / RUN % every == 0 || keptRuns.get(i / RUN))
                        .map(i -> windows[i])
                        .toArray(),
                task,
                reachS);
    }

    /** The read-only view that a pretext task gets. */
    public Windows view(Augmentation.Options augmentation) {
        return new View(this, wearers(), groups(), new Augmentation(data, windows, augmentation));
    }

    private record View(Corpus corpus, int[] wearers, int[] groups, Augmentation augmentation) implements Windows {
        @Override
        public int size() {
            return corpus.windows.length;
        }

        @Override
        public int channels() {
            return corpus.data.channels();
        }

        @Override
        public int length() {
            return corpus.data.length();
        }

        @Override
        public double rateHz() {
            return corpus.data.windowing().rateHz();
        }

        @Override
        public double strideS() {
            return corpus.data.windowing().stride() / rateHz();
        }

        @Override
        public void copy(int window, float[] into) {
            corpus.data.copy(corpus.windows[window], into);
        }

        @Override
        public void augment(int window, Random random, float[] into) {
            augmentation.draw(corpus.windows[window], random, into);
        }

        @Override
        public boolean contiguous(int window, int other) {
            return corpus.data.unbroken(corpus.windows[window], corpus.windows[other]);
        }

        @Override
        public int wearer(int window) {
            return wearers[window];
        }

        @Override
        public int group(int window) {
            return groups[window];
        }
    }
}
