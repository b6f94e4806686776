package org.sagaimu.downstream.internal.decoding;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.data.internal.signal.Quantiles;

/**
 * The parameters of a semi-Markov decoder. It chooses the timeline whose rows have the largest sum of {@link #scores},
 * less a cost for each change of class, and in which no bout is much shorter than its class's usual one.
 *
 * <p>Scores are integers, so that the C export decodes in the same way without floating point.
 *
 * @param durationsS the usual length of a bout of each class
 * @param bias added to each class's score, in margins
 * @param weight turns a difference of log probabilities into margins. One margin is the median lead of a window's best class
 * @param floor is added to each probability, for classifiers that give exact zeros
 * @param background the class of whatever is of no interest, or -1
 */
public record BoutDecoder(double[] durationsS, double[] bias, double weight, double floor, int background) {
    /** The score of one margin. */
    public static final int MARGIN = 256;

    /** One row counts at most this many margins against a class. */
    public static final int MAX_MARGINS = 3;

    /** A longer duration would only add lag. */
    public static final double MAX_DURATION_S = 30;

    /** A bout lasts at least this share of its class's duration, unless the segment starts or ends in it. */
    private static final double MIN_SHARE = 0.4;

    /** A change of class must gain one margin over this share of the shorter of the two durations. */
    private static final double COST_SHARE = 0.07;

    /** If a change cost much more than two cheap ones, a false bout of the shortest class would appear at every boundary. */
    private static final double MAX_COST_RATIO = 3;

    private static final double MIN_PROBABILITY = 1e-30;
    private static final double MAX_BIAS = 2;
    private static final int MATCHING_ROUNDS = 25;

    /** Checks the parameters, which may come from a file. */
    public BoutDecoder {
        if (bias.length != durationsS.length
                || background < -1
                || background >= bias.length
                || !(weight > 0 && weight < 1e6 && floor >= 0)
                || !Arrays.stream(durationsS).allMatch(seconds -> seconds >= 0 && seconds <= MAX_DURATION_S)
                || !Arrays.stream(bias).allMatch(margins -> Math.abs(margins) <= MAX_BIAS)) {
            throw new IllegalArgumentException("its decoder is damaged");
        }
    }

    /** A decoder without biases, whose weight is yet to be {@linkplain #scaledTo fitted}. */
    public static BoutDecoder of(double[] durationsS, int background) {
        return new BoutDecoder(
                Arrays.stream(durationsS)
                        .map(seconds -> Math.min(MAX_DURATION_S, seconds))
                        .toArray(),
                new double[durationsS.length],
                1,
                0,
                background);
    }

    /** The same decoder for bouts of other durations. */
    public BoutDecoder lasting(double[] othersS) {
        return new BoutDecoder(of(othersS, background).durationsS, bias, weight, floor, background);
    }

    /** The decoder for a classifier that gives these probabilities, {@code [window][class]}, with that floor. */
    public BoutDecoder scaledTo(float[][] probabilities, double otherFloor) {
        double margin = Quantiles.median(Arrays.stream(probabilities).mapToDouble(row -> {
            float[] sorted = row.clone();
            Arrays.sort(sorted);
            return log(sorted[row.length - 1], otherFloor) - log(sorted[row.length - 2], otherFloor);
        }));
        return new BoutDecoder(durationsS, bias, 1 / Math.max(1e-3, margin), otherFloor, background);
    }

    /** The decoder that gives the same timelines once the logits are divided by a temperature. */
    public BoutDecoder tempered(double temperature) {
        return new BoutDecoder(durationsS, bias, weight * temperature, floor, background);
    }

    /** With so many margins in favour of the background, if there is one. */
    public BoutDecoder favouringBackground(double margins) {
        return biased(label -> label == background ? margins : 0);
    }

    private BoutDecoder biased(IntToDoubleFunction more) {
        double[] sums = IntStream.range(0, bias.length)
                .mapToDouble(label -> Math.max(-MAX_BIAS, Math.min(MAX_BIAS, bias[label] + more.applyAsDouble(label))))
                .toArray();
        return new BoutDecoder(durationsS, sums, weight, floor, background);
    }

    /** With one more class, whose bouts are as long as the shortest of the others'. */
    public BoutDecoder withExtraClass() {
        return withExtraClass(Arrays.stream(durationsS).min().orElseThrow());
    }

    /** With one more class, whose bouts usually last so long. */
    public BoutDecoder withExtraClass(double durationS) {
        double[] durations = DoubleStream.concat(
                        Arrays.stream(durationsS), DoubleStream.of(Math.min(MAX_DURATION_S, durationS)))
                .toArray();
        return new BoutDecoder(durations, Arrays.copyOf(bias, durations.length), weight, floor, background);
    }

    /** With the biases under which the classes get about these shares of the rows. The arguments are as in {@link #decode}. */
    public BoutDecoder matching(double[] shares, float[][] probabilities, int[] runs, double hopS) {
        BoutDecoder decoder = this;
        for (int round = 0; round < MATCHING_ROUNDS; round++) {
            double[] found = shares(decoder.decode(probabilities, runs, hopS), shares.length);
            double step = 0.3 * Math.pow(0.93, round);
            // The log odds move a dominant class as readily as a rare one.
            decoder = decoder.biased(label -> step * Math.tanh(logOdds(shares[label]) - logOdds(found[label])));
        }
        return decoder;
    }

    private static double logOdds(double share) {
        return Math.log((share + 2e-3) / (1 - share + 2e-3));
    }

    /** Each class's share of some labels. */
    public static double[] shares(int[] labels, int classes) {
        double[] shares = new double[classes];
        Arrays.stream(labels).forEach(label -> shares[label] += 1.0 / labels.length);
        return shares;
    }

    /**
     * The class of each row.
     *
     * @param probabilities {@code [row][class]}, with {@code hopS} from one row to the next
     * @param runs for each row, a number that it shares with the next one only if that follows it without a gap
     */
    public int[] decode(float[][] probabilities, int[] runs, double hopS) {
        IntStream.Builder labels = IntStream.builder();
        Viterbi viterbi = new Viterbi(this, hopS, labels);
        for (int row = 0; row < runs.length; row++) {
            viterbi.add(scores(probabilities[row]));
            if (row + 1 == runs.length || runs[row + 1] != runs[row]) {
                viterbi.finish();
            }
        }
        return labels.build().toArray();
    }

    /** One row's score for each class. */
    public int[] scores(float[] probabilities) {
        double best = log(probabilities[Vectors.argmax(probabilities)], floor);
        int[] scores = new int[probabilities.length];
        for (int label = 0; label < scores.length; label++) {
            double margins = Math.min(MAX_MARGINS, weight * (best - log(probabilities[label], floor)));
            scores[label] = (int) Math.round(MARGIN * bias[label]) - (int) (MARGIN * margins);
        }
        return scores;
    }

    private static double log(float probability, double floor) {
        return Math.log(probability + floor + MIN_PROBABILITY);
    }

    /** For each class, the fewest rows of a bout. */
    public int[] minRows(double hopS) {
        return Arrays.stream(durationsS)
                .mapToInt(seconds -> (int) Math.max(1, Math.round(MIN_SHARE * seconds / hopS)))
                .toArray();
    }

    /** For each class, a cost. A change of class has the smaller of its two. */
    public int[] costs(double hopS) {
        double longestS = MAX_COST_RATIO * Arrays.stream(durationsS).min().orElse(0);
        return Arrays.stream(durationsS)
                .mapToInt(seconds -> (int) Math.round(MARGIN * COST_SHARE * Math.min(seconds, longestS) / hopS))
                .toArray();
    }

    /** How many later rows are seen before a row is decided. */
    public int lagRows(double hopS) {
        return (int) Math.max(1, Math.ceil(Arrays.stream(durationsS).max().orElse(0) / hopS));
    }
}
