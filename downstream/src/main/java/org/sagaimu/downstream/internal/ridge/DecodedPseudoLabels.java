package org.sagaimu.downstream.internal.ridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.data.internal.Split;
import org.sagaimu.data.internal.signal.Quantiles;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;
import org.sagaimu.pretrain.internal.feature.Smoothing;

/**
 * Self-training on continuous recordings. A ridge head predicts the unlabelled windows, the decoder makes bouts of that, and
 * the bouts are the pseudo-labels. Nothing is averaged across a boundary, and the classes keep the shares that they get.
 */
public final class DecodedPseudoLabels {
    /** The windows of a labelled interval overlap, and so count for about a quarter each against the penalty. */
    public static final double PENALTY_FACTOR = 4;

    /** The labels cover little of the background's many motions, so the first round favours it by this many margins. */
    private static final double BACKGROUND_MARGINS = 0.3;

    /** A bout goes to the background if its squared distance from its class's labels is over this many times the usual one. */
    private static final double FAR = 1.75;

    private static final int MAX_COMPARED_LABELS = 100;

    /** A labelled window, with its wearer and a number for its interval. */
    public record Known(float[] features, int label, int wearer, int interval) {}

    private final float[][] rows;
    private final int[] runs;
    private final List<Known> known;
    private final BoutDecoder decoder;
    private final double hopS;
    private final int classes;
    private final boolean severalWearers;

    /**
     * Subtracts most of each wearer's mean, which is personal style.
     *
     * @param windows whitened, {@code [window][feature]}, with {@code hopS} between two of one run
     */
    public DecodedPseudoLabels(
            float[][] windows, int[] wearers, int[] runs, List<Known> known, BoutDecoder decoder, double hopS) {
        Map<Integer, float[]> styles = Smoothing.styles(windows, wearers);
        float[] none = new float[windows[0].length];
        rows = IntStream.range(0, windows.length)
                .mapToObj(row -> Vectors.minus(windows[row], styles.getOrDefault(wearers[row], none)))
                .toArray(float[][]::new);
        this.known = known.stream()
                .map(one -> new Known(
                        Vectors.minus(one.features, styles.getOrDefault(one.wearer, none)),
                        one.label,
                        one.wearer,
                        one.interval))
                .toList();
        this.runs = runs;
        this.decoder = decoder;
        this.hopS = hopS;
        classes = decoder.durationsS().length;
        severalWearers = styles.size() > 1;
    }

    /** The pseudo-labels of all rows, after two rounds. */
    public List<PseudoLabels.Label> labels(LinearHead options) {
        List<RidgeHead.Sample> samples = known.stream()
                .map(one -> RidgeHead.Sample.of(one.features, one.label, classes, 1))
                .collect(Collectors.toCollection(ArrayList::new));
        round(samples, BACKGROUND_MARGINS, options)
                .forEach(label -> samples.add(new RidgeHead.Sample(
                        rows[label.row()], label.probabilities(), options.pseudoLabelWeight() * label.weight())));
        return round(samples, 0, options);
    }

    private List<PseudoLabels.Label> round(
            List<RidgeHead.Sample> samples, double backgroundMargins, LinearHead options) {
        float[][] probabilities =
                RidgeHead.fit(samples, PENALTY_FACTOR * options.penalty()).probabilities(rows);
        int[] labels = decoder.scaledTo(probabilities, 0)
                .favouringBackground(backgroundMargins)
                .decode(probabilities, runs, hopS);
        if (decoder.background() >= 0) {
            sendFarBoutsToBackground(labels);
        }
        return PseudoLabels.weighted(
                IntStream.range(0, rows.length)
                        .mapToObj(row -> new PseudoLabels.Label(row, Vectors.oneHot(labels[row], classes), 1))
                        .toList(),
                classes,
                /* equalShares= */ false);
    }

    private void sendFarBoutsToBackground(int[] labels) {
        List<List<Known>> byClass = IntStream.range(0, classes)
                .mapToObj(label -> Split.evenSample(
                        known.stream().filter(one -> one.label == label).toList(), MAX_COMPARED_LABELS))
                .toList();
        double[] usual = byClass.stream().mapToDouble(this::usualDistance).toArray();
        double typical = Quantiles.median(Arrays.stream(usual).filter(Double::isFinite));
        for (int start = 0, end = 1; start < labels.length; end++) {
            if (end == labels.length || runs[end] != runs[start] || labels[end] != labels[start]) {
                int label = labels[start];
                double limit = FAR * (Double.isFinite(usual[label]) ? usual[label] : typical);
                if (label != decoder.background()
                        && IntStream.range(start, end)
                                        .mapToDouble(row -> nearest(rows[row], byClass.get(label).stream()))
                                        .average()
                                        .orElseThrow()
                                > limit) {
                    Arrays.fill(labels, start, end, decoder.background());
                }
                start = end;
            }
        }
    }

    /** From a class's labels to its nearest label of another wearer, or of another interval if there is one wearer. */
    private double usualDistance(List<Known> own) {
        return Quantiles.median(own.stream()
                .mapToDouble(one -> nearest(
                        one.features,
                        own.stream()
                                .filter(other ->
                                        severalWearers ? other.wearer != one.wearer : other.interval != one.interval)))
                .filter(Double::isFinite));
    }

    private static double nearest(float[] row, Stream<Known> others) {
        return others.map(other -> Vectors.minus(row, other.features))
                .mapToDouble(difference -> Vectors.dot(difference, difference))
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }
}
