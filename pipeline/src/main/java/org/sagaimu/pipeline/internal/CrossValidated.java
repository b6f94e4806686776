package org.sagaimu.pipeline.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.internal.CrossValidation;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.TrainingSet;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;
import org.sagaimu.downstream.internal.metrics.Predictions;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.training.ScoredFold;
import org.sagaimu.downstream.internal.training.Scoring;
import org.sagaimu.nn.internal.engine.Engine;

/**
 * Scores a method by fitting it once for each fold. All folds share the one pretrained backbone.
 *
 * @param trainingSets one for each fold
 * @param labelled the windows that have a label
 */
public record CrossValidated(
        CrossValidation folds, List<TrainingSet> trainingSets, Labelled labelled, LabelTrack track, boolean pretrains)
        implements Evaluation {
    @Override
    public Labelled scored() {
        return Labelled.of(labelled.data(), track, folds.scored());
    }

    /** The windows that one fold scores. */
    public Labelled scored(int fold) {
        return Labelled.of(labelled.data(), track, folds.folds().get(fold).test());
    }

    @Override
    public List<ScoredFold> scoredFolds(TrainingSet own, @Nullable BoutDecoder decoder) {
        return IntStream.range(0, trainingSets.size())
                .mapToObj(fold -> new ScoredFold(trainingSets.get(fold), scored(fold), decoder))
                .toList();
    }

    @Override
    public Result score(Model fitted, Function<TrainingSet, Model> refit, Engine engine, Progress progress) {
        List<Predictions> parts = new ArrayList<>();
        for (int fold = 0; fold < trainingSets.size(); fold++) {
            progress.note("Cross-validation: fold " + (fold + 1) + " of " + trainingSets.size() + ".");
            parts.add(new Scoring(scored(fold), track).predictions(refit.apply(trainingSets.get(fold)), engine));
        }
        return pooled(parts);
    }

    /** The predictions of all folds together, with the intervals of their scores. */
    public Result pooled(List<Predictions> parts) {
        Predictions all = Predictions.join(parts);
        int[] units = Arrays.stream(folds.scored())
                .map(window -> folds.units()[window])
                .toArray();
        return Result.of(all, units, folds.independentWindows(labelled.data()));
    }

    @Override
    public String explanation() {
        if (trainingSets.isEmpty()) {
            return String.format(
                    Locale.ROOT,
                    "There are too few labels to score the model. Label each class a second time, best with another wearer, or for at least %.0f s.",
                    Math.ceil(2 * labelled.data().windowing().durationS()));
        }
        long units = Arrays.stream(folds.scored())
                .map(window -> folds.units()[window])
                .distinct()
                .count();
        String heldOut =
                switch (folds.unit()) {
                    case USERS ->
                        "whole users, " + units + " in all. They estimate how the model does on a new wearer.";
                    case RECORDINGS -> "whole recordings, " + units + " in all.";
                    case STRETCHES ->
                        "whole labelled stretches, " + units
                                + " in all. The same recordings are on both sides, so a new recording will probably score lower.";
                    case HALVES ->
                        "one half of each labelled stretch at a time. The two halves are seconds apart, so this only shows that the classes can be told apart, and new recordings will score lower, often by far.";
                };
        return "The model learned from every label. The scores are from " + trainingSets.size()
                + " further fits, which held out " + heldOut
                + wearers() + unscoredClasses()
                + (pretrains ? " Pretraining ran once, and saw the held-out recordings without their labels." : "")
                + (" " + Evaluation.caveat(labelled.data().recorded(), track.name())).stripTrailing();
    }

    private String wearers() {
        Dataset data = labelled.data();
        if (folds.unit() == CrossValidation.Unit.USERS || track.name().equals(LabelTrack.USER)) {
            return "";
        } else if (!data.trackNames().contains(LabelTrack.USER)) {
            return " The data names no users, so the scores cannot show how the model does on another wearer.";
        }
        long wearers = Arrays.stream(labelled.windows())
                .map(data.track(LabelTrack.USER)::label)
                .distinct()
                .count();
        return wearers == 1
                ? " All labels come from one wearer, and one wearer says nothing about others."
                : " Too few classes are labelled for more than one wearer, so the scores cannot show how the model does on a new one.";
    }

    private String unscoredClasses() {
        Set<Integer> scored =
                Arrays.stream(folds.scored()).mapToObj(track::label).collect(Collectors.toSet());
        List<String> others = Arrays.stream(labelled.labels())
                .distinct()
                .sorted()
                .filter(label -> !scored.contains(label))
                .mapToObj(track.classes()::get)
                .toList();
        return others.isEmpty()
                ? ""
                : " These classes have too few labels to be scored in this way: " + String.join(", ", others) + ".";
    }
}
