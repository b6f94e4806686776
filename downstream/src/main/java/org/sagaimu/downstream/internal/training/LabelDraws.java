package org.sagaimu.downstream.internal.training;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.sagaimu.core.internal.Randoms;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.downstream.internal.metrics.Predictions;
import org.sagaimu.downstream.internal.ridge.FeatureSpace;
import org.sagaimu.downstream.internal.ridge.RidgeHead;
import org.sagaimu.nn.internal.engine.Engine;

/**
 * Scores a frozen encoder with ridge heads, each fitted to another draw of the labels. The draws depend on the seed
 * alone, so two encoders meet the same ones.
 *
 * @param track the labels that are learned
 * @param penalty of the heads
 */
public record LabelDraws(List<ScoredFold> folds, LabelTrack track, double penalty, long seed) {
    private static final int DRAWS = 16;
    private static final double DRAWN_SHARE = 0.75;
    private static final int MAX_LABELS_PER_CLASS = 32;

    /** For each draw, the predictions of all folds together. */
    public List<Predictions> predictions(FeatureSpace space, Engine engine) {
        Random random = Randoms.of(seed, "label draws");
        return ScoredFold.byDraw(folds.stream()
                .map(fold -> predictions(fold, space, random, engine))
                .toList());
    }

    private List<Predictions> predictions(ScoredFold fold, FeatureSpace space, Random random, Engine engine) {
        List<int[]> draws = Stream.generate(() -> fold.draw(track, DRAWN_SHARE, MAX_LABELS_PER_CLASS, random))
                .limit(DRAWS)
                .toList();
        int[] drawn =
                draws.stream().flatMapToInt(Arrays::stream).distinct().sorted().toArray();
        float[][] vectors = space.vectors(drawn, engine);
        float[][] queries = space.vectors(fold.sample(), engine);
        return draws.stream()
                .map(windows -> RidgeHead.fit(
                        Arrays.stream(windows)
                                .mapToObj(window -> vectors[Arrays.binarySearch(drawn, window)])
                                .toArray(float[][]::new),
                        Arrays.stream(windows).map(track::label).toArray(),
                        track.classes().size(),
                        penalty))
                .map(head -> fold.predictions(head, queries, track))
                .toList();
    }
}
