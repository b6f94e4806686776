package org.sagaimu.downstream.internal.training;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.Split;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.TrainingSet;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;
import org.sagaimu.downstream.internal.metrics.Predictions;
import org.sagaimu.downstream.internal.ridge.RawFeatures;
import org.sagaimu.downstream.internal.ridge.RidgeHead;
import org.sagaimu.pretrain.internal.task.Corpus;

/** What a search's heads learn from, and the windows that they are scored on.
 *
 * @param decoder of the timelines, if the run has one
 */
public record ScoredFold(
        TrainingSet training, Labelled scored, @Nullable BoutDecoder decoder) {
    private static final int MAX_SCORED_WINDOWS = 2000;
    private static final int MAX_BLOCK = 24;

    /** A share of each class's labelled windows: at least one, and no more than {@code most}. */
    int[] draw(LabelTrack track, double share, int most, Random random) {
        return Arrays.stream(training.labelled().windows())
                .boxed()
                .collect(Collectors.groupingBy(track::label, TreeMap::new, Collectors.toCollection(ArrayList::new)))
                .values()
                .stream()
                .flatMap(own -> {
                    Collections.shuffle(own, random);
                    return own.stream().limit(Math.max(1, Math.min(most, (int) (share * own.size()))));
                })
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** Enough of the scored windows, in runs if they are to be decoded. */
    int[] sample() {
        return decoder == null
                ? Split.evenSample(scored.windows(), MAX_SCORED_WINDOWS)
                : new Corpus(scored.data(), scored.windows(), "")
                        .spread(MAX_SCORED_WINDOWS, new int[0])
                        .windows();
    }

    /** The {@link #sample}. For a model that learns from masked copies, every fourth block of it is of such copies. */
    int[] queries(double maskedShare) {
        int[] sample = sample();
        int block = Math.max(1, Math.min(MAX_BLOCK, sample.length / MAX_BLOCK));
        return IntStream.range(0, sample.length)
                .map(i -> maskedShare > 0 && i / block % 4 == 3 ? RawFeatures.maskedCopy(sample[i]) : sample[i])
                .toArray();
    }

    /** What a head predicts for the vectors of the {@link #queries}. */
    Predictions predictions(RidgeHead head, float[][] vectors, LabelTrack track) {
        return new Predictions(
                track.classes(),
                Arrays.stream(sample()).map(track::label).toArray(),
                decoder == null ? head.scoresOfAll(vectors) : decoded(decoder, head.probabilities(vectors)),
                /* classesAreUsers= */ false);
    }

    /** A trial decodes the windows without their overlap, which is several times as fast as the final timeline. */
    private float[][] decoded(BoutDecoder timelines, float[][] probabilities) {
        int[] runs = new Corpus(scored.data(), sample(), "").runs();
        return Arrays.stream(timelines
                        .scaledTo(probabilities, 0)
                        .decode(probabilities, runs, scored.data().windowing().strideS()))
                .mapToObj(label -> Vectors.oneHot(label, scored.classes()))
                .toArray(float[][]::new);
    }

    /** Turns {@code [fold][draw]} into the predictions of all folds together, for each draw. */
    static List<Predictions> byDraw(List<List<Predictions>> byFold) {
        return IntStream.range(0, byFold.get(0).size())
                .mapToObj(draw -> Predictions.join(
                        byFold.stream().map(own -> own.get(draw)).toList()))
                .toList();
    }
}
