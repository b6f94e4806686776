package org.sagaimu.downstream.internal.training;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.linalg.Matrices;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelSpan;
import org.sagaimu.data.internal.LabelledInterval;
import org.sagaimu.data.internal.Origin;
import org.sagaimu.data.internal.Split;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.data.internal.signal.Quantiles;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;
import org.sagaimu.downstream.internal.ridge.RidgeHead;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.inference.Inference;
import org.sagaimu.pretrain.internal.feature.HandcraftedFeatures;
import org.sagaimu.pretrain.internal.feature.Whitening;

/**
 * Estimates how long a bout of each class lasts, before anything is pretrained. A labelled interval may be a whole bout or
 * a piece of one. So a ridge head on handcrafted features decodes the time around some of them, to see how far they go on.
 */
public final class BoutDurations {
    private static final double WINDOW_S = 1.6;
    private static final int ROWS_PER_WINDOW = 4;
    private static final int MAX_INTERVALS = 200;
    private static final int MAX_INTERVALS_PER_CLASS = 12;
    private static final int ROUNDS = 2;

    /** A missed boundary joins two bouts, so a decoded bout counts for this share of its length. */
    private static final double TRUSTED_SHARE = 0.5;

    private final Dataset context;
    private final List<LabelledInterval> intervals;
    private final int[] labels;

    /** For each window of the context, the interval that it lies around. */
    private final int[] runs;

    private BoutDurations(Dataset data, List<LabelledInterval> intervals, List<String> classes) {
        this.intervals = intervals;
        labels = intervals.stream()
                .mapToInt(interval -> classes.indexOf(interval.span().label()))
                .toArray();
        context = new Dataset(
                windowing(data),
                data.purity(),
                intervals.stream()
                        .map(interval -> interval.recording()
                                .with(Map.of(), Set.of(), List.of(interval.around(BoutDecoder.MAX_DURATION_S))))
                        .toList(),
                Origin.NONE);
        runs = Arrays.stream(context.numbers()).map(context::recording).toArray();
    }

    private static Windowing windowing(Dataset data) {
        return data.windowing()
                .resized(
                        (int) Math.max(8, Math.round(WINDOW_S * data.windowing().rateHz())), 1 - 1.0 / ROWS_PER_WINDOW);
    }

    /** The seconds for each of the classes. One without an interval gets the longest of the others'. */
    public static double[] of(Dataset data, List<LabelledInterval> intervals, List<String> classes, Engine engine) {
        List<List<LabelledInterval>> byClass = classes.stream()
                .map(name -> intervals.stream()
                        .filter(interval -> interval.span().label().equals(name))
                        .toList())
                .toList();
        double[] labelled = byClass.stream()
                .mapToDouble(own ->
                        own.isEmpty() ? 0 : Quantiles.median(own.stream().mapToDouble(LabelledInterval::durationS)))
                .toArray();
        int each = Math.max(1, Math.min(MAX_INTERVALS_PER_CLASS, MAX_INTERVALS / classes.size()));
        List<LabelledInterval> sample = byClass.stream()
                .flatMap(own -> Split.evenSample(
                        own.stream()
                                .filter(interval -> interval.segment().windows(windowing(data)) > 0)
                                .toList(),
                        each)
                        .stream())
                .toList();
        double[] decoded = sample.isEmpty()
                ? new double[labelled.length]
                : new BoutDurations(data, sample, classes).decoded(labelled, engine);
        double[] durations = IntStream.range(0, labelled.length)
                .mapToDouble(label -> Math.max(labelled[label], TRUSTED_SHARE * decoded[label]))
                .toArray();
        double longest = Arrays.stream(durations).max().orElseThrow();
        return Arrays.stream(durations)
                .map(seconds -> seconds > 0 ? seconds : longest)
                .toArray();
    }

    /** For each class, the median length of the decoded bouts that hold its intervals. */
    private double[] decoded(double[] labelled, Engine engine) {
        float[][] probabilities = probabilities(labelled.length, engine);
        BoutDecoder scaled = BoutDecoder.of(labelled, -1).scaledTo(probabilities, 0);
        IntStream.range(0, runs.length)
                .filter(this::isLabelled)
                .forEach(window -> probabilities[window] = Vectors.oneHot(labels[runs[window]], labelled.length));
        double hopS = context.windowing().strideS();
        double[] durations = labelled;
        for (int round = 0; round < ROUNDS; round++) {
            int[] decoded = scaled.lasting(durations).decode(probabilities, runs, hopS);
            double[] lengths = new double[labels.length];
            for (int start = 0, end = 1; start < runs.length; end++) {
                if (end == runs.length || runs[end] != runs[start] || decoded[end] != decoded[start]) {
                    if (decoded[start] == labels[runs[start]]
                            && IntStream.range(start, end).anyMatch(this::isLabelled)) {
                        lengths[runs[start]] = (end - start) * hopS;
                    }
                    start = end;
                }
            }
            durations = IntStream.range(0, labelled.length)
                    .mapToDouble(label -> Quantiles.median(IntStream.range(0, labels.length)
                            .filter(i -> labels[i] == label)
                            .mapToDouble(i -> lengths[i])))
                    .map(seconds -> Double.isNaN(seconds) ? 0 : seconds)
                    .toArray();
        }
        return durations;
    }

    /** Of each window of the context, under a head for which all intervals weigh the same. */
    private float[][] probabilities(int classes, Engine engine) {
        int[] apart = IntStream.range(0, runs.length)
                .filter(window -> window % ROWS_PER_WINDOW == 0)
                .toArray();
        Network features = HandcraftedFeatures.fit(
                context.windowing(), context.windows(Split.evenSample(apart, MAX_INTERVALS * ROWS_PER_WINDOW)), engine);
        float[][] raw = Inference.outputs(features, Outputs.EMBEDDING, context.allWindows(), engine);
        float[][] rows = Whitening.fit(
                        Matrices.select(raw, apart),
                        Arrays.stream(apart).map(window -> runs[window]).toArray())
                .apply(raw);
        List<RidgeHead.Sample> samples = IntStream.range(0, runs.length)
                .filter(this::isLabelled)
                .boxed()
                .collect(Collectors.groupingBy(window -> runs[window], TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(own -> Split.evenSample(own, MAX_INTERVALS_PER_CLASS))
                .flatMap(own -> own.stream()
                        .map(window ->
                                RidgeHead.Sample.of(rows[window], labels[runs[window]], classes, 2.0 / own.size())))
                .toList();
        return RidgeHead.fit(samples, RidgeHead.PENALTY).probabilities(rows);
    }

    /** Whether the window's row shares a moment with its interval. The first and the last row reach to the ends. */
    private boolean isLabelled(int window) {
        LabelSpan span = intervals.get(runs[window]).span();
        double middleS = context.startS(window) + context.durationS(window) / 2;
        double halfS = context.windowing().strideS() / 2;
        return (span.startS() < middleS + halfS || !context.continuesInto(window))
                && (span.endS() > middleS - halfS || context.offset(window) == 0);
    }
}
