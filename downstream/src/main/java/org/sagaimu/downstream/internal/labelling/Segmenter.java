package org.sagaimu.downstream.internal.labelling;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Extent;
import org.sagaimu.data.internal.Origin;
import org.sagaimu.data.internal.Split;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.inference.Inference;
import org.sagaimu.pretrain.internal.feature.HandcraftedFeatures;
import org.sagaimu.pretrain.internal.feature.Whitening;

/** Cuts blocks of time where the handcrafted features of short frames change. */
final class Segmenter {
    private static final double FRAME_S = 1;
    private static final double MAX_INTERVAL_S = 30;

    /** Frames overlap by three quarters, or by less if that would give more than this many. */
    private static final int ENOUGH_FRAMES = 200_000;

    private static final int MAX_FITTED = 3333;

    /** As in Schwarz's criterion, a change costs a multiple of the frames' variance and of the logarithm of their number. */
    private static final double PENALTY = 0.11;

    /** Keeps a signal without noise from being cut at every ripple. */
    private static final double MIN_VARIANCE = 0.2;

    /** Each block is one recording of it. */
    private final Dataset frames;

    private final int[] firstOfBlock;
    private final Network features;
    private final Whitening whitening;
    private final double variance;
    private final Engine engine;

    /** How many frames start within the length of one. */
    private final int overlapping;

    Segmenter(Dataset data, List<Extent> blocks, Engine engine) {
        this.engine = engine;
        int shortest = blocks.stream()
                .mapToInt(block -> block.to() - block.from())
                .min()
                .orElseThrow();
        int length = (int) Math.min(
                shortest, Math.max(8, Math.round(FRAME_S * data.windowing().rateHz())));
        long samples =
                blocks.stream().mapToLong(block -> block.to() - block.from()).sum();
        overlapping = (int) Math.max(1, Math.min(4, (long) ENOUGH_FRAMES * length / samples));
        Windowing windowing = data.windowing().resized(length, 1 - 1.0 / overlapping);
        frames = new Dataset(
                windowing,
                data.purity(),
                blocks.stream()
                        .map(block -> block.recording().with(Map.of(), Set.of(), List.of(block.widened(0, 1))))
                        .toList(),
                Origin.NONE);
        firstOfBlock = new int[blocks.size() + 1];
        for (int block = 0; block < blocks.size(); block++) {
            firstOfBlock[block + 1] =
                    firstOfBlock[block] + frames.recordings().get(block).windows(windowing);
        }
        int[] sample = Split.evenSample(frames.numbers(), MAX_FITTED);
        features = HandcraftedFeatures.fit(windowing, frames.windows(Split.evenSample(sample, 2000)), engine);
        float[][] raw = later(sample, 0);
        float[][] next = later(sample, 1);
        // Frames that follow each other without overlap show how much steady motion varies.
        whitening = Whitening.fit(
                IntStream.range(0, 2 * raw.length)
                        .mapToObj(i -> (i % 2 == 0 ? raw : next)[i / 2])
                        .toArray(float[][]::new),
                IntStream.range(0, 2 * raw.length).map(i -> i / 2).toArray());
        variance = Math.max(MIN_VARIANCE, 1 - meanCosine(raw, next));
    }

    /** The features of the frames that start so many frame lengths after some, or of their block's last. */
    private float[][] later(int[] sample, int lengths) {
        int[] later = Arrays.stream(sample)
                .map(frame -> Math.min(frame + lengths * overlapping, firstOfBlock[frames.recording(frame) + 1] - 1))
                .toArray();
        return Inference.outputs(features, Outputs.EMBEDDING, frames.windows(later), engine);
    }

    private double meanCosine(float[][] raw, float[][] others) {
        float[][] first = whitened(raw);
        float[][] second = whitened(others);
        return IntStream.range(0, raw.length)
                .mapToDouble(i -> Vectors.dot(first[i], second[i]))
                .average()
                .orElseThrow();
    }

    private float[][] whitened(float[][] raw) {
        return Arrays.stream(whitening.apply(raw)).map(Vectors::unit).toArray(float[][]::new);
    }

    /** Passes on the intervals of a block, each with the mean of its frames. */
    void cut(int number, Extent block, int recording, BiConsumer<TimeRange, float[]> sink) {
        int[] own =
                IntStream.range(firstOfBlock[number], firstOfBlock[number + 1]).toArray();
        float[][] rows = whitened(Inference.outputs(features, Outputs.EMBEDDING, frames.windows(own), engine));
        double hopS = frames.windowing().strideS();
        double penalty = PENALTY * variance * overlapping * Math.log(1 + (double) rows.length / overlapping);
        int[] starts =
                ChangePoints.of(rows, penalty, overlapping, Math.max(2 * overlapping, (int) (MAX_INTERVAL_S / hopS)));
        IntToDoubleFunction timeS = row -> row == 0
                ? block.startS()
                : row == rows.length
                        ? block.endS()
                        : (frames.startS(own[row - 1]) + frames.startS(own[row]) + frames.durationS(own[row])) / 2;
        for (int i = 1; i < starts.length; i++) {
            sink.accept(
                    new TimeRange(recording, timeS.applyAsDouble(starts[i - 1]), timeS.applyAsDouble(starts[i])),
                    Vectors.mean(Arrays.copyOfRange(rows, starts[i - 1], starts[i])));
        }
    }
}
