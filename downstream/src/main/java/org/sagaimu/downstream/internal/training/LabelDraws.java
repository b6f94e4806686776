package org.sagaimu.downstream.internal.training;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.Randoms;
import org.sagaimu.data.internal.Split;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.metrics.Predictions;
import org.sagaimu.downstream.internal.ridge.FeatureSpace;
import org.sagaimu.downstream.internal.ridge.RidgeHead;
import org.sagaimu.nn.internal.engine.Engine;

/**
 * Scores a frozen encoder with ridge heads, each fitted to another draw of the labels. The draws depend on the seed
 * alone, so two encoders meet the same ones.
 *
 * @param track the labels that are learned
 */
public record LabelDraws(List<Fold> folds, LabelTrack track, long seed) {
    private static final int DRAWS = 16;
    private static final double DRAWN_SHARE = 0.75;
    private static final int MOST_LABELS_PER_CLASS = 32;
    private static final int MOST_SCORED_WINDOWS = 2000;

    /** Labels to draw from, and the windows to score their heads on. */
    public record Fold(Labelled training, Labelled scored) {}

    /** For each draw, the predictions of all folds together. */
    public List<Predictions> predictions(FeatureSpace space, Engine engine) {
        Random random = Randoms.of(seed, "label draws");
        List<List<Predictions>> byFold = folds.stream()
                .map(fold -> predictions(fold, space, random, engine))
                .toList();
        return IntStream.range(0, DRAWS)
                .mapToObj(draw -> Predictions.join(
                        byFold.stream().map(own -> own.get(draw)).toList()))
                .toList();
    }

    private List<Predictions> predictions(Fold fold, FeatureSpace space, Random random, Engine engine) {
        List<int[]> draws =
                Stream.generate(() -> draw(fold.training, random)).limit(DRAWS).toList();
        int[] drawn =
                draws.stream().flatMapToInt(Arrays::stream).distinct().sorted().toArray();
        float[][] vectors = space.vectors(drawn, engine);
        int[] scored = Split.evenSample(fold.scored.windows(), MOST_SCORED_WINDOWS);
        float[][] queries = space.vectors(scored, engine);
        return draws.stream()
                .map(windows -> RidgeHead.fit(
                        Arrays.stream(windows)
                                .mapToObj(window -> vectors[Arrays.binarySearch(drawn, window)])
                                .toArray(float[][]::new),
                        labels(windows),
                        track.classes().size()))
                .map(head -> new Predictions(
                        track.classes(),
                        labels(scored),
                        Arrays.stream(queries).map(head::scores).toArray(float[][]::new),
                        /* classesAreUsers= */ false))
                .toList();
    }

    /** Most of each class's labelled windows, and at least one. */
    private int[] draw(Labelled labelled, Random random) {
        return Arrays.stream(labelled.windows())
                .boxed()
                .collect(Collectors.groupingBy(track::label, TreeMap::new, Collectors.toCollection(ArrayList::new)))
                .values()
                .stream()
                .flatMap(own -> {
                    Collections.shuffle(own, random);
                    return own.stream().limit(Math.max(1, Math.min(MOST_LABELS_PER_CLASS, (int)
                            (DRAWN_SHARE * own.size()))));
                })
                .mapToInt(Integer::intValue)
                .toArray();
    }

    private int[] labels(int[] windows) {
        return Arrays.stream(windows).map(track::label).toArray();
    }
}
