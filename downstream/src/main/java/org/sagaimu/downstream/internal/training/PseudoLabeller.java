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
import org.sagaimu.downstream.internal.decoding.BoutDecoder;
import org.sagaimu.downstream.internal.ridge.DecodedPseudoLabels;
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
 * @param reachS as in {@link Corpus}
 * @param equalShares whether the classes are taken to be about equally frequent, where labels are of whole recordings
 * @param decoder of the timelines; null where labels are of whole recordings
 */
public record PseudoLabeller(
        String task,
        double reachS,
        boolean equalShares,
        @Nullable BoutDecoder decoder) {
    private static final int MAX_WINDOWS = 10_000;

    /** With more labels there is little to gain, and kernel ridge regression is cubic in their number. */
    private static final int MAX_LABELS = 2000;

    /** A classical method learns from at most this many pseudo-labels. */
    private static final int MAX_FOR_BASELINES = 1500;

    private static final int MAX_LABEL_COPIES = 4000;

    /** How many windows the labelled time would fill without the overlap of those that were cut from intervals. */
    static long labelledTime(Labelled labelled) {
        return Arrays.stream(labelled.windows())
                .map(labelled.data()::recordedWindow)
                .distinct()
                .count();
    }

    /** Whether most of the time has no label. */
    static boolean hasFewLabels(TrainingSet set) {
        return 2 * labelledTime(set.labelled())
                <= Arrays.stream(set.pool())
                        .filter(window -> !set.data().isAppended(window))
                        .count();
    }

    /** Why self-training is skipped, if it is. */
    Optional<String> skipReason(TrainingSet set) {
        int labels = set.labelled().size();
        if (decoder == null && labels > MAX_LABELS) {
            return Optional.of("there are over " + MAX_LABELS + " labels");
        }
        return (decoder == null ? 2 * labels <= set.pool().length : hasFewLabels(set))
                ? Optional.empty()
                : Optional.of("most training windows have a label");
    }

    /** The vectors of the pool, or of runs that are spread over a large one. A null encoder leaves the features alone. */
    RawFeatures features(TrainingSet set, @Nullable Network encoder, Engine engine) {
        int[] kept = decoder == null && skipReason(set).isEmpty()
                ? IntStream.concat(
                                Arrays.stream(set.labelled().windows()),
                                Arrays.stream(anchors(set).windows()))
                        .toArray()
                : new int[0];
        int[] recorded = Arrays.stream(set.pool())
                .filter(window -> decoder == null || !set.data().isAppended(window))
                .toArray();
        return RawFeatures.of(
                encoder,
                new Corpus(set.data(), recorded.length > 0 ? recorded : set.pool(), task, reachS)
                        .spread(MAX_WINDOWS, kept),
                engine);
    }

    /** Pseudo-labels for the rows of a space of these {@link #features}. There must be no {@link #skipReason}. */
    List<PseudoLabels.Label> labels(TrainingSet set, FeatureSpace space, LinearHead options, Engine engine) {
        Corpus corpus = space.corpus();
        if (decoder != null) {
            return decoded(set.labelled(), space, decoder, engine).labels(options);
        }
        Labelled known = anchors(set);
        int[] rows = Arrays.stream(known.windows())
                .map(window -> Arrays.binarySearch(corpus.windows(), window))
                .toArray();
        return PseudoLabels.of(
                        space.smoothed(options.smoothing()),
                        corpus.groups(),
                        rows,
                        known.labels(),
                        known.classes(),
                        equalShares)
                .stream()
                .filter(label -> !set.data().isAppended(corpus.windows()[label.row()]))
                .toList();
    }

    /** Without a user track, a recording's mean may be its one activity and no style, so all count as one wearer. */
    private DecodedPseudoLabels decoded(Labelled labelled, FeatureSpace space, BoutDecoder timelines, Engine engine) {
        Dataset data = labelled.data();
        int[] rows = space.corpus().windows();
        int[] both = IntStream.concat(
                        Arrays.stream(rows), Arrays.stream(labelled.windows()).map(data::recordedWindow))
                .toArray();
        int[] wearers = data.trackNames().contains(LabelTrack.USER)
                ? new Corpus(data, both, task).groups()
                : new int[both.length];
        float[][] vectors = space.vectors(labelled.windows(), engine);
        List<DecodedPseudoLabels.Known> known = IntStream.range(0, vectors.length)
                .mapToObj(i -> new DecodedPseudoLabels.Known(
                        vectors[i],
                        labelled.labels()[i],
                        wearers[rows.length + i],
                        data.recording(labelled.windows()[i])))
                .toList();
        return new DecodedPseudoLabels(
                space.rows(),
                Arrays.copyOf(wearers, rows.length),
                space.corpus().runs(),
                known,
                timelines,
                data.windowing().strideS());
    }

    /**
     * The windows that the labels spread from. One that was cut from a labelled interval has no neighbours to be smoothed
     * with, so the recording's own nearest window stands in for it where that has the same label.
     */
    private Labelled anchors(TrainingSet set) {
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

    /** What a classical method learns from, and how many of those windows have pseudo-labels. */
    record Extended(Labelled windows, int pseudoLabels) {}

    /**
     * An even sample of each class's pseudo-labels from the handcrafted features, as large as its weight. The labels are
     * repeated, so that they weigh as much beside those as they do in the ridge head.
     */
    Extended extended(TrainingSet set, Engine engine) {
        LinearHead defaults = new LinearHead();
        FeatureSpace space = new FeatureSpace(features(set, null, engine), defaults);
        List<PseudoLabels.Label> found = labels(set, space, defaults, engine);
        Labelled known = set.labelled();
        List<PseudoLabels.Label> chosen = IntStream.range(0, known.classes())
                .mapToObj(label ->
                        found.stream().filter(one -> one.label() == label).toList())
                .flatMap(own -> Split.evenSample(
                        own,
                        equalShares && decoder == null
                                ? MAX_FOR_BASELINES / known.classes()
                                : (int) Math.ceil(MAX_FOR_BASELINES
                                        * own.stream()
                                                .mapToDouble(PseudoLabels.Label::weight)
                                                .sum()))
                        .stream())
                .toList();
        int copies = (int) Math.max(
                1,
                Math.min(
                        MAX_LABEL_COPIES / known.size(),
                        Math.round(
                                ClosedForm.labelWeight(known.size()) * chosen.size() / defaults.pseudoLabelWeight())));
        IntStream windows = chosen.stream().mapToInt(one -> space.corpus().windows()[one.row()]);
        return new Extended(
                new Labelled(
                        known.data(),
                        IntStream.concat(repeated(known.windows(), copies), windows)
                                .toArray(),
                        IntStream.concat(
                                        repeated(known.labels(), copies),
                                        chosen.stream().mapToInt(PseudoLabels.Label::label))
                                .toArray(),
                        known.classes()),
                chosen.size());
    }

    private static IntStream repeated(int[] values, int times) {
        return IntStream.range(0, times).flatMap(time -> Arrays.stream(values));
    }

    /** The sentence for a run's summary. */
    static String step(Optional<String> skipReason, long pseudoLabels) {
        return "Self-training: "
                + skipReason.map(reason -> "skipped, because " + reason).orElse(pseudoLabels + " pseudo-labels") + ".";
    }
}
