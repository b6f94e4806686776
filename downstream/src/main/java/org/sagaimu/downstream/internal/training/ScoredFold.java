package org.sagaimu.downstream.internal.training;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.Split;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.TrainingSet;
import org.sagaimu.downstream.internal.metrics.Predictions;
import org.sagaimu.downstream.internal.ridge.RidgeHead;

/** What a search's heads learn from, and the windows that they are scored on. */
public record ScoredFold(TrainingSet training, Labelled scored) {
    private static final int MAX_SCORED_WINDOWS = 2000;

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

    /** Enough of the scored windows. */
    int[] sample() {
        return Split.evenSample(scored.windows(), MAX_SCORED_WINDOWS);
    }

    /** What a head predicts for the vectors of the {@link #sample}. */
    Predictions predictions(RidgeHead head, float[][] vectors, LabelTrack track) {
        return new Predictions(
                track.classes(),
                Arrays.stream(sample()).map(track::label).toArray(),
                head.scoresOfAll(vectors),
                /* classesAreUsers= */ false);
    }

    /** Turns {@code [fold][draw]} into the predictions of all folds together, for each draw. */
    static List<Predictions> byDraw(List<List<Predictions>> byFold) {
        return IntStream.range(0, byFold.get(0).size())
                .mapToObj(draw -> Predictions.join(
                        byFold.stream().map(own -> own.get(draw)).toList()))
                .toList();
    }
}
