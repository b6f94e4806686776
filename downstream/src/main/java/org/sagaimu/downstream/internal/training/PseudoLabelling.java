package org.sagaimu.downstream.internal.training;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.Split;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.TrainingSet;
import org.sagaimu.downstream.internal.ridge.FeatureSpace;
import org.sagaimu.downstream.internal.ridge.LinearHead;
import org.sagaimu.downstream.internal.ridge.PseudoLabels;
import org.sagaimu.downstream.internal.ridge.RawFeatures;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.pretrain.internal.task.Corpus;

/**
 * The self-training that the closed-form head and the classical baselines share.
 *
 * @param task the label track that is learned, which may not be read for anything else
 */
record PseudoLabelling(TrainingSet set, String task) {
    private static final int MAX_WINDOWS = 10_000;

    /** A classical method learns from at most this many pseudo-labels, since MiniRocket is cubic in their number. */
    private static final int MAX_FOR_BASELINES = 1500;

    /** Why self-training is skipped, if it is. */
    Optional<String> skipReason() {
        return PseudoLabels.skipReason(set.labelled(), set.pool().length);
    }

    /** The vectors of the pool, or of runs that are spread over a large one. A null encoder leaves the features alone. */
    RawFeatures features(@Nullable Network encoder, Engine engine) {
        int[] kept = skipReason().isEmpty()
                ? IntStream.concat(
                                Arrays.stream(set.labelled().windows()),
                                Arrays.stream(anchors().windows()))
                        .toArray()
                : new int[0];
        return RawFeatures.of(encoder, new Corpus(set.data(), set.pool(), task).spread(MAX_WINDOWS, kept), engine);
    }

    /** Pseudo-labels for the smoothed rows of a space of these {@link #features}. There must be no {@link #skipReason}. */
    List<PseudoLabels.Label> labels(Corpus corpus, float[][] smooth) {
        Labelled known = anchors();
        int[] rows = Arrays.stream(known.windows())
                .map(window -> Arrays.binarySearch(corpus.windows(), window))
                .toArray();
        return PseudoLabels.of(smooth, corpus.groups(), rows, known.labels(), known.classes()).stream()
                .filter(label -> !set.data().isAppended(corpus.windows()[label.row()]))
                .toList();
    }

    /**
     * The windows that the labels spread from. One that was cut from a labelled stretch has no neighbours to be smoothed
     * with, so the recording's own nearest window stands in for it where that has the same label.
     */
    private Labelled anchors() {
        Labelled known = set.labelled();
        Dataset data = set.data();
        LabelTrack track = data.track(task);
        SortedMap<Integer, Integer> labels = new TreeMap<>();
        for (int i = 0; i < known.size(); i++) {
            int window = known.windows()[i];
            int nearest = data.recordedWindow(window);
            boolean standsIn =
                    track.label(nearest) == track.label(window) && Arrays.binarySearch(set.pool(), nearest) >= 0;
            labels.put(standsIn ? nearest : window, known.labels()[i]);
        }
        return new Labelled(
                data,
                labels.keySet().stream().mapToInt(Integer::intValue).toArray(),
                labels.values().stream().mapToInt(Integer::intValue).toArray(),
                known.classes());
    }

    /** The labels, and an even sample of each class's pseudo-labels from the hand-made features. */
    Labelled extended(Engine engine) {
        LinearHead defaults = new LinearHead();
        FeatureSpace space = new FeatureSpace(features(null, engine), defaults);
        List<PseudoLabels.Label> found = labels(space.corpus(), space.smoothed(defaults.smoothing()));
        Labelled known = set.labelled();
        List<PseudoLabels.Label> chosen = IntStream.range(0, known.classes())
                .mapToObj(label ->
                        found.stream().filter(one -> one.label() == label).toList())
                .flatMap(own -> Split.evenSample(own, MAX_FOR_BASELINES / known.classes()).stream())
                .toList();
        IntStream windows = chosen.stream().mapToInt(one -> space.corpus().windows()[one.row()]);
        return new Labelled(
                known.data(),
                IntStream.concat(Arrays.stream(known.windows()), windows).toArray(),
                IntStream.concat(Arrays.stream(known.labels()), chosen.stream().mapToInt(PseudoLabels.Label::label))
                        .toArray(),
                known.classes());
    }

    /** The sentence for a run's summary. */
    static String step(Optional<String> skipReason, long pseudoLabels) {
        return "Self-training: "
                + skipReason.map(reason -> "skipped, because " + reason).orElse(pseudoLabels + " pseudo-labels") + ".";
    }
}
