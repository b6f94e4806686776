package org.sagaimu.benchmarks.labelling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.interval.ConfidenceInterval;
import org.apache.commons.math3.stat.interval.IntervalUtils;
import org.sagaimu.api.internal.jobs.PredictedTimeline;
import org.sagaimu.core.internal.Randoms;
import org.sagaimu.data.internal.Background;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelSpan;
import org.sagaimu.data.internal.LabelTimeline;
import org.sagaimu.data.internal.LabelledInterval;
import org.sagaimu.data.internal.Recording;
import org.sagaimu.data.internal.Segment;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;
import org.sagaimu.downstream.internal.metrics.AuditScores;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.nn.internal.engine.Engine;

/** Draws many audits of recordings whose truth is known, and counts how often the intervals hold it. */
final class AuditStudy {
    static final int DRAWS = 200;
    static final int MOMENTS = 60;

    /** The truth is measured over all of the time in frames of this length, also where no whole second is left. */
    private static final double FRAME_S = 0.1;

    /** A share of one is a sum that may come out a little above one. */
    private static final double ROUNDING = 1e-9;

    private final List<String> classes;
    private final double[] predictedShares;
    private final int[] truth;
    private final int[] predicted;
    private final double[] shares;
    private final double accuracy;

    /** The model has not seen these recordings. Their time without a label is background. */
    AuditStudy(Model model, Dataset data, String task, Engine engine) {
        PredictedTimeline timeline =
                new PredictedTimeline(model, windows -> model.probabilities(windows, engine), data, engine);
        List<LabelledInterval> seconds = moments(data, task, 1);
        List<LabelledInterval> frames = moments(data, task, FRAME_S);
        classes = Stream.concat(
                        model.classes().stream(),
                        frames.stream().map(frame -> frame.span().label()))
                .distinct()
                .toList();
        ToIntFunction<LabelledInterval> label =
                moment -> classes.indexOf(moment.span().label());
        predictedShares = classes.stream().mapToDouble(timeline::share).toArray();
        truth = seconds.stream().mapToInt(label).toArray();
        predicted =
                seconds.stream().map(timeline::at).mapToInt(classes::indexOf).toArray();
        shares = BoutDecoder.shares(frames.stream().mapToInt(label).toArray(), classes.size());
        accuracy = frames.stream()
                        .filter(frame -> timeline.at(frame).equals(frame.span().label()))
                        .count()
                / (double) frames.size();
    }

    /** Cuts every segment into moments of one length, each with the true class at its middle. */
    private static List<LabelledInterval> moments(Dataset data, String task, double lengthS) {
        List<LabelledInterval> moments = new ArrayList<>();
        for (Recording recording : data.recordings()) {
            for (Segment segment : recording.segments()) {
                LabelTimeline labels = new LabelTimeline();
                labels.add(new LabelSpan(segment.startS(), segment.endS(), Background.NAME));
                recording.spans(segment, task).forEach(labels::add);
                for (int i = 0; (i + 1) * lengthS <= segment.endS() - segment.startS(); i++) {
                    double startS = segment.startS() + i * lengthS;
                    moments.add(new LabelledInterval(
                            recording,
                            segment,
                            0,
                            new LabelSpan(startS, startS + lengthS, labels.at(startS + lengthS / 2))));
                }
            }
        }
        return moments;
    }

    /** Adds its figures to {@code scores}. The moments alone get Wilson's interval. */
    void measure(Map<String, Double> scores) {

        double[] held = new double[classes.size()];
        double accuracyHeld = 0;
        double width = 0;
        double widthAlone = 0;
        for (int draw = 0; draw < DRAWS; draw++) {
            int[] moments = Randoms.of(draw, "audit")
                    .ints(0, truth.length)
                    .distinct()
                    .limit(MOMENTS)
                    .toArray();
            int[] seen = Arrays.stream(moments).map(i -> truth[i]).toArray();
            AuditScores audit = AuditScores.of(
                    classes, seen, Arrays.stream(moments).map(i -> predicted[i]).toArray(), predictedShares, 0);
            accuracyHeld += holds(audit.accuracy(), accuracy);
            double[] seenShares = BoutDecoder.shares(seen, classes.size());
            for (int label = 0; label < classes.size(); label++) {
                AuditScores.Estimate share =
                        Objects.requireNonNull(audit.shares().get(classes.get(label)));
                held[label] += holds(share, shares[label]);
                width += share.high() - share.low();
                ConfidenceInterval alone = IntervalUtils.getWilsonScoreInterval(
                        MOMENTS, (int) Math.round(MOMENTS * seenShares[label]), 0.95);
                widthAlone += alone.getUpperBound() - alone.getLowerBound();
            }
        }
        scores.put("accuracy", accuracy);
        scores.put("accuracy-held", accuracyHeld / DRAWS);
        scores.put("shares-held", StatUtils.mean(held) / DRAWS);
        scores.put("worst-share-held", StatUtils.min(held) / DRAWS);
        scores.put("width", width / DRAWS / classes.size());
        scores.put("width-alone", widthAlone / DRAWS / classes.size());
    }

    private static int holds(AuditScores.Estimate estimate, double value) {
        return estimate.low() - ROUNDING <= value && value <= estimate.high() + ROUNDING ? 1 : 0;
    }
}
