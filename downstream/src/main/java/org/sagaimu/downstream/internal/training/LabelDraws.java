package org.sagaimu.downstream.internal.training;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sagaimu.core.internal.Randoms;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.downstream.internal.metrics.Predictions;
import org.sagaimu.downstream.internal.ridge.FeatureSpace;
import org.sagaimu.downstream.internal.ridge.MaskedCopies;
import org.sagaimu.downstream.internal.ridge.RidgeHead;
import org.sagaimu.nn.internal.engine.Engine;

/**
 * Scores a frozen encoder with ridge heads, each fitted to another draw of the labels. The draws depend on the seed
 * alone, so two encoders meet the same ones.
 *
 * @param track the labels that are learned
 * @param penalty of the heads
 * @param maskedShare of their weight that {@link MaskedCopies} have
 */
public record LabelDraws(List<ScoredFold> folds, LabelTrack track, double penalty, double maskedShare, long seed) {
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
        FeatureSpace kept = space.keeping(
                maskedShare == 0
                        ? drawn
                        : IntStream.concat(Arrays.stream(drawn), Arrays.stream(MaskedCopies.of(drawn, space.corpus())))
                                .toArray(),
                engine);
        float[][] queries = space.vectors(fold.queries(maskedShare), engine);
        return draws.stream()
                .map(windows -> fold.predictions(head(windows, kept, engine), queries, track))
                .toList();
    }

    private RidgeHead head(int[] windows, FeatureSpace space, Engine engine) {
        float[][] vectors = space.vectors(windows, engine);
        List<RidgeHead.Sample> samples = IntStream.range(0, windows.length)
                .mapToObj(i -> RidgeHead.Sample.of(
                        vectors[i], track.label(windows[i]), track.classes().size(), 1))
                .toList();
        return RidgeHead.fit(MaskedCopies.added(samples, windows, maskedShare, space, engine), penalty);
    }
}
