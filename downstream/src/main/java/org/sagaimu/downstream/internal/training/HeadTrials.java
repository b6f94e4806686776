package org.sagaimu.downstream.internal.training;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.Parallel;
import org.sagaimu.core.internal.Randoms;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.TrainingSet;
import org.sagaimu.downstream.internal.metrics.Predictions;
import org.sagaimu.downstream.internal.ridge.FeatureSpace;
import org.sagaimu.downstream.internal.ridge.LinearHead;
import org.sagaimu.downstream.internal.ridge.MaskedCopies;
import org.sagaimu.downstream.internal.ridge.PseudoLabels;
import org.sagaimu.downstream.internal.ridge.RawFeatures;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.pretrain.internal.PretrainedBackbone;

/**
 * Scores options of the closed-form head on one backbone. Each window is embedded once, so a trial only whitens, finds
 * pseudo-labels and solves. It does so for the labels and for some draws of them, which evens out the luck of one fit.
 */
public final class HeadTrials {
    /** About so many heads are fitted for a trial, over all folds. */
    private static final int FITS = 4;

    private static final double DRAWN_SHARE = 0.75;
    private static final int MAX_LABELS_PER_CLASS = 100;

    private record Embedded(ScoredFold fold, RawFeatures features, List<TrainingSet> draws) {}

    private final ClosedForm learner;
    private final LabelTrack track;
    private final Engine engine;
    private final List<Embedded> folds;

    /** Embeds the windows of each fold. The learner must have no teacher. */
    public HeadTrials(
            ClosedForm learner,
            @Nullable PretrainedBackbone backbone,
            List<ScoredFold> folds,
            LabelTrack track,
            Engine engine) {
        this.learner = learner;
        this.track = track;
        this.engine = engine;
        Random random = Randoms.of(learner.tuning().seed(), "head trials");
        int draws = Math.max(1, FITS / folds.size());
        this.folds =
                folds.stream().map(fold -> embed(fold, backbone, draws, random)).toList();
    }

    private Embedded embed(ScoredFold fold, @Nullable PretrainedBackbone backbone, int count, Random random) {
        TrainingSet all = fold.training();
        RawFeatures features =
                learner.features(all, backbone, engine).keeping(fold.queries(learner.maskedShare()), engine);
        features = withCopies(features, features.corpus().windows());
        List<TrainingSet> draws = new ArrayList<>();
        for (int draw = 0; draw < count; draw++) {
            int[] windows = fold.draw(track, draw == 0 ? 1 : DRAWN_SHARE, MAX_LABELS_PER_CLASS, random);
            Arrays.sort(windows);
            features = withCopies(features.keeping(windows, engine), windows);
            draws.add(
                    new TrainingSet(Labelled.of(all.data(), track, windows), all.windows(), all.pool(), all.heldOut()));
        }
        return new Embedded(fold, features, draws);
    }

    private RawFeatures withCopies(RawFeatures features, int[] windows) {
        return learner.maskedShare() == 0
                ? features
                : features.keeping(MaskedCopies.of(windows, features.corpus()), engine);
    }

    /** For each draw, the predictions of all folds together. The trial differs from the learner in its head, self-training and decoder. */
    public List<Predictions> predictions(ClosedForm trial) {
        return ScoredFold.byDraw(Parallel.map(folds, embedded -> predictions(embedded, trial)));
    }

    private List<Predictions> predictions(Embedded embedded, ClosedForm trial) {
        LinearHead options = trial.head();
        ScoredFold fold = new ScoredFold(
                embedded.fold.training(),
                embedded.fold.scored(),
                trial.labeller().decoder());
        FeatureSpace space = new FeatureSpace(embedded.features, options);
        float[][] queries = space.vectors(fold.queries(trial.maskedShare()), engine);

        // A capped label stands for several, so that the penalty means what it will in the final fit.
        float standsFor = (float) embedded.fold.training().labelled().size()
                / embedded.draws.get(0).labelled().size();
        return Parallel.map(embedded.draws, draw -> {
            List<PseudoLabels.Label> pseudoLabels = trial.selfTrains(fold.training())
                    ? trial.labeller().labels(draw, space, options, engine)
                    : List.of();
            Targets targets =
                    Targets.of(draw.labelled(), learner.tuning().options()).times(standsFor);
            return fold.predictions(trial.ridge(targets, pseudoLabels, space, options, engine), queries, track);
        });
    }
}
