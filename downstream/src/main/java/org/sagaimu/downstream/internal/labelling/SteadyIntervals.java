package org.sagaimu.downstream.internal.labelling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Extent;
import org.sagaimu.downstream.internal.ridge.FeatureSpace;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.pretrain.internal.feature.Smoothing;
import org.sagaimu.pretrain.internal.task.Corpus;

/**
 * All of some recordings, cut where the motion changes. Each interval has a vector, and near vectors mean like motion.
 * Short frames of handcrafted features find the changes and describe brief motion. An encoder's windows add its context.
 */
public final class SteadyIntervals {
    private static final int MAX_FITTED = 10_000;

    /** The weight of the windows' part of a vector, beside one for the frames' part. */
    private static final double CONTEXT_WEIGHT = 0.5;

    /** A change of motion is found only to about this time. */
    private static final double MARGIN_S = 1;

    private static final double MAX_MARGIN_SHARE = 0.3;

    /** So many windows are held in memory as vectors at a time. */
    private static final int BLOCK_WINDOWS = 600;

    private final List<TimeRange> intervals = new ArrayList<>();
    private final float[][] vectors;

    /**
     * Cuts the time that a corpus covers.
     *
     * @param encoder for the corpus's windows; null to describe those by handcrafted features too
     */
    public SteadyIntervals(Corpus corpus, @Nullable Network encoder, Engine engine) {
        Dataset data = corpus.data();
        FeatureSpace context = FeatureSpace.fit(encoder, corpus.spread(MAX_FITTED, new int[0]), engine);
        int[] all = corpus.windows();
        List<Extent> blocks = new ArrayList<>();
        for (Extent whole : Extent.of(data, all)) {
            int[] own = whole.windows();
            for (int first = 0; first < own.length; first += BLOCK_WINDOWS) {
                int end = Math.min(own.length, first + BLOCK_WINDOWS);
                blocks.add(new Extent(
                        whole.recording(),
                        whole.segment(),
                        data.offset(own[first]),
                        end == own.length ? whole.to() : data.offset(own[end]),
                        Arrays.copyOfRange(own, first, end)));
            }
        }
        Segmenter segmenter = new Segmenter(data, blocks, engine);
        List<float[]> found = new ArrayList<>();
        IntStream.Builder groups = IntStream.builder();
        int[] groupOfWindow = corpus.groups();
        for (int number = 0; number < blocks.size(); number++) {
            Extent block = blocks.get(number);
            float[][] windows = new Corpus(data, block.windows(), corpus.task(), corpus.reachS())
                    .smoothed(context.vectors(block.windows(), engine), Smoothing.BANDWIDTH);
            segmenter.cut(number, block, data.recording(block.windows()[0]), (interval, mean) -> {
                intervals.add(interval);
                found.add(joined(mean, around(interval, data, block.windows(), windows)));
                groups.add(groupOfWindow[Arrays.binarySearch(all, block.windows()[0])]);
            });
        }
        vectors =
                Smoothing.centred(found.toArray(float[][]::new), groups.build().toArray());
    }

    /** The windows' vectors, weighted by their overlap. A window says little about an interval that is much shorter. */
    private static float[] around(TimeRange interval, Dataset data, int[] windows, float[][] vectors) {
        float[] sum = new float[vectors[0].length];
        double lengthS = data.durationS(windows[0]);
        for (int i = 0; i < windows.length; i++) {
            double startS = data.startS(windows[i]);
            double share = interval.overlapS(new TimeRange(interval.recording(), startS, startS + lengthS)) / lengthS;
            if (share > 0) {
                Vectors.addScaled((float) (share * share), vectors[i], sum);
            }
        }
        return Vectors.scaled(
                (float) (CONTEXT_WEIGHT * Math.min(1, interval.durationS() / lengthS)), Vectors.unit(sum));
    }

    private static float[] joined(float[] first, float[] second) {
        float[] both = Arrays.copyOf(Vectors.unit(first), first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return Vectors.unit(both);
    }

    /** The intervals, by recording and then by time. They are numbered in this order. */
    public List<TimeRange> all() {
        return Collections.unmodifiableList(intervals);
    }

    /** Their vectors, of unit length. Nothing may write to them. */
    public float[][] vectors() {
        return vectors;
    }

    /** The numbers of the intervals that overlap a time. */
    public IntStream within(TimeRange time) {
        int found = Collections.binarySearch(
                intervals, time, Comparator.comparingInt(TimeRange::recording).thenComparingDouble(TimeRange::startS));
        return IntStream.range(Math.max(0, found < 0 ? -found - 2 : found), intervals.size())
                .takeWhile(i -> intervals.get(i).recording() < time.recording()
                        || (intervals.get(i).recording() == time.recording()
                                && intervals.get(i).startS() < time.endS()))
                .filter(i -> intervals.get(i).overlapS(time) > 0);
    }

    /** Whether the second of two intervals starts where the first ends. */
    boolean touch(int first, int second) {
        return first >= 0
                && second < intervals.size()
                && intervals.get(first).recording() == intervals.get(second).recording()
                && intervals.get(second).startS() - intervals.get(first).endS() < 1e-3;
    }

    /** The time from the first to the last of some consecutive intervals, without its uncertain ends. */
    public TimeRange core(int first, int last) {
        TimeRange from = intervals.get(first);
        TimeRange to = intervals.get(last);
        DoubleUnaryOperator margin = seconds -> Math.min(MARGIN_S, MAX_MARGIN_SHARE * seconds);
        return new TimeRange(
                from.recording(),
                from.startS() + margin.applyAsDouble(from.durationS()),
                to.endS() - margin.applyAsDouble(to.durationS()));
    }
}
