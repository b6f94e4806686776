package org.sagaimu.pipeline.internal;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.LabelledInterval;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.TrainingSet;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;
import org.sagaimu.downstream.internal.metrics.Interval;
import org.sagaimu.downstream.internal.metrics.Metrics;
import org.sagaimu.downstream.internal.metrics.Predictions;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.training.ScoredFold;
import org.sagaimu.downstream.internal.training.Scoring;
import org.sagaimu.nn.internal.engine.Engine;

/** How a model is scored: on a part that was held out, or by cross-validation. */
public sealed interface Evaluation permits Evaluation.HeldOut, CrossValidated {
    /**
     * The predictions for the windows that are scored.
     *
     * @param intervals of the scores, by their names in metrics.json
     */
    record Result(Predictions predictions, Map<String, Interval> intervals) {
        /** With the intervals over some units, as {@link Interval#of} takes them. */
        static Result of(Predictions predictions, int[] units, int independent) {
            Map<String, Interval> intervals = new LinkedHashMap<>();
            intervals.put("accuracy", Interval.of(predictions, Metrics::accuracy, units, independent));
            intervals.put("macro_f1", Interval.of(predictions, Metrics::macroF1, units, independent));
            intervals.put("balanced_accuracy", Interval.of(predictions, Metrics::balancedAccuracy, units, independent));
            return new Result(predictions, intervals);
        }
    }

    /** The windows that are scored. There are none if the labels are too few. */
    Labelled scored();

    /** Each training set that is fitted to, with the windows that it is scored on. {@code own} is the run's. */
    List<ScoredFold> scoredFolds(TrainingSet own, @Nullable BoutDecoder decoder);

    /** What is held out, and what the scores can and cannot show, in plain words. */
    String explanation();

    /** Scores a fitted model, or the method that {@code refit} applies to other training sets. */
    Result score(Model fitted, Function<TrainingSet, Model> refit, Engine engine, Progress progress);

    /** Says that a score is not of the recordings, and how to get one that is. Empty if nearly all of the time has a label. */
    static String caveat(Dataset data, String track) {
        double labelledS = LabelledInterval.all(data, track).stream()
                .mapToDouble(LabelledInterval::durationS)
                .sum();
        double recordedS = data.recordings().stream()
                .flatMap(recording -> recording.segments().stream())
                .mapToDouble(segment -> segment.endS() - segment.startS())
                .sum();
        return labelledS > 0.95 * recordedS
                ? ""
                : "These scores are of the labelled stretches, and not of the recordings, whose accuracy may be far from them."
                        + " saga evaluate --audit measures that on labelled random moments, such as saga suggest --random 60 draws.";
    }

    /** The validation or the test part of a split. */
    record HeldOut(Scoring scoring, String explanation) implements Evaluation {
        @Override
        public Labelled scored() {
            return scoring.scored();
        }

        @Override
        public List<ScoredFold> scoredFolds(TrainingSet own, @Nullable BoutDecoder decoder) {
            return List.of(new ScoredFold(own, scored(), decoder));
        }

        @Override
        public Result score(Model fitted, Function<TrainingSet, Model> refit, Engine engine, Progress progress) {
            return Result.of(scoring.predictions(fitted, engine), units(), (int)
                    Math.ceil(scored().size() * (1 - scored().data().windowing().overlap())));
        }

        /** For each scored window its user or, failing two of those, its recording, or else one of some blocks of time. */
        private int[] units() {
            Dataset data = scored().data();
            int[] windows = scored().windows();
            boolean byUser = data.trackNames().contains(LabelTrack.USER)
                    && !scoring.track().name().equals(LabelTrack.USER);
            IntUnaryOperator user = byUser ? data.track(LabelTrack.USER)::label : window -> 0;
            return Stream.of(user, data::recording)
                    .map(unit -> Arrays.stream(windows).map(unit).toArray())
                    .filter(units -> Arrays.stream(units).distinct().count() > 1)
                    .findFirst()
                    .orElseGet(() -> IntStream.range(0, windows.length)
                            .map(i -> (int) (8L * i / windows.length))
                            .toArray());
        }
    }
}
