package org.sagaimu.pipeline.internal;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.downstream.internal.Classifier;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.TrainingSet;
import org.sagaimu.downstream.internal.metrics.Interval;
import org.sagaimu.downstream.internal.metrics.Predictions;
import org.sagaimu.downstream.internal.training.ScoredFold;
import org.sagaimu.downstream.internal.training.Scoring;
import org.sagaimu.nn.internal.engine.Engine;

/** How a model is scored: on a part that was held out, or by cross-validation. */
public sealed interface Evaluation permits Evaluation.HeldOut, CrossValidated {
    /**
     * The predictions for the windows that are scored.
     *
     * @param intervals of a cross-validation's scores, by their names in metrics.json
     */
    record Result(Predictions predictions, Map<String, Interval> intervals) {}

    /** The windows that are scored. There are none if the labels are too few. */
    Labelled scored();

    /** Each training set that is fitted to, with the windows that it is scored on. {@code own} is the run's. */
    List<ScoredFold> scoredFolds(TrainingSet own);

    /** What is held out, and what the scores can and cannot show, in plain words. */
    String explanation();

    /** Scores a fitted classifier, or the method that {@code refit} applies to other training sets. */
    Result score(Classifier fitted, Function<TrainingSet, Classifier> refit, Engine engine, Progress progress);

    /** The validation or the test part of a split. */
    record HeldOut(Labelled scored, LabelTrack track, String explanation) implements Evaluation {
        @Override
        public List<ScoredFold> scoredFolds(TrainingSet own) {
            return List.of(new ScoredFold(own, scored));
        }

        @Override
        public Result score(
                Classifier fitted, Function<TrainingSet, Classifier> refit, Engine engine, Progress progress) {
            return new Result(Scoring.predictions(fitted, scored, track, engine), Map.of());
        }
    }
}
