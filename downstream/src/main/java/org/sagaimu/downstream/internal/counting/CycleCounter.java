package org.sagaimu.downstream.internal.counting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.linalg.Matrices;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.data.internal.Recording;
import org.sagaimu.data.internal.Segment;
import org.sagaimu.data.internal.Sensor;

/**
 * Counts the cycles of a periodic motion from the first accelerometer. Autocorrelation gives the period. One cycle then
 * serves as a template, and its matches are counted, so the tempo may change and the bout's ends need not be exact.
 */
public final class CycleCounter {
    /** A longer bout is counted in pieces, each with its own period and template. */
    private static final double MAX_WHOLE_S = 60;

    private static final double PIECE_S = 20;
    private static final double MIN_PERIOD_S = 0.3;
    private static final double MAX_PERIOD_S = 8;
    private static final double MAX_STEP_S = 0.7;
    private static final double MAX_STRIDE_S = 1.6;

    /**
     * How a kind of cycle is looked for.
     *
     * @param radiusS of the moving average
     * @param shareOfBest the shortest period wins whose autocorrelation has this share of the highest, since every multiple scores too
     * @param similarity the least that a match has with the template
     */
    private record Search(double radiusS, double shareOfBest, double similarity) {}

    private static final Search STEPS = new Search(0.05, 0.9, 0.5);

    /** Smoother and stricter, so that picking up a weight is no repetition. */
    private static final Search REPETITIONS = new Search(0.15, 0.8, 0.6);

    private static final double STILL_G = 0.02;
    private static final double MIN_BOUNCE_G = 0.07;

    private static final double MIN_CORRELATION = 0.15;
    private static final int MIN_CYCLES = 3;

    /** A walk goes on through so many periods that match no template, as in a turn. */
    private static final int MAX_MISSED_PERIODS = 3;

    private final Segment segment;
    private final double rateHz;

    private CycleCounter(Segment segment) {
        this.segment = segment;
        rateHz = segment.rateHz();
    }

    /** The count between two times of a recording. A walk or a run counts steps. Empty if the motion is not periodic. */
    public static OptionalDouble count(Recording recording, double startS, double endS) {
        double middleS = (startS + endS) / 2;
        return recording.segments().stream()
                .filter(segment -> recording.sensors().contains(Sensor.ACC)
                        && segment.startS() <= middleS
                        && middleS < segment.endS())
                .findFirst()
                .map(segment -> count(segment, startS, endS))
                .orElse(OptionalDouble.empty());
    }

    private static OptionalDouble count(Segment segment, double startS, double endS) {
        int first = Math.max(0, segment.sample(startS));
        int size = Math.min(segment.samples().size(), segment.sample(endS)) - first;
        int pieces = endS - startS > MAX_WHOLE_S ? (int) ((endS - startS) / PIECE_S) : 1;
        CycleCounter counter = new CycleCounter(segment);
        double cycles = IntStream.range(0, size > 0 ? pieces : 0)
                .mapToDouble(piece -> counter.cycles(
                        first + (int) ((long) piece * size / pieces),
                        first + (int) ((piece + 1L) * size / pieces),
                        piece == 0,
                        piece == pieces - 1))
                .sum();
        return cycles > 0 ? OptionalDouble.of(cycles) : OptionalDouble.empty();
    }

    /** A cycle may reach over the bout's own ends. Between two pieces, it belongs to the one that has its middle. */
    private double cycles(int from, int to, boolean isFirst, boolean isLast) {
        int stride = period(from, to, STEPS);
        int steps = stride == 0 || stride > MAX_STRIDE_S * rateHz
                ? 0
                : stride <= MAX_STEP_S * rateHz ? 1 : bouncesTwice(from, to, stride) ? 2 : 0;
        if (steps > 0) {
            return steps * strides(matches(from, to, stride, STEPS), stride, from, to);
        }
        int period = stride == 0 ? 0 : period(from, to, REPETITIONS);
        return (double) Arrays.stream(matches(from, to, period, REPETITIONS))
                .filter(start -> (isFirst || start + period / 2 >= from) && (isLast || start + period / 2 < to))
                .count();
    }

    /** Where the cycles start. There are none without a period, or if they are too few. */
    private int[] matches(int from, int to, int period, Search search) {
        int origin = Math.max(0, from - period);
        int[] starts = period == 0
                ? new int[0]
                : new TemplateMatches(
                                smoothed(origin, Math.min(segment.samples().size(), to + period), search),
                                period,
                                search.similarity)
                        .starts();
        return starts.length < MIN_CYCLES
                ? new int[0]
                : Arrays.stream(starts).map(start -> origin + start).toArray();
    }

    /** The time that the matches span, divided by their mean distance. */
    private static double strides(int[] starts, int period, int from, int to) {
        double covered = 0;
        for (int i = 0; i < starts.length; i++) {
            boolean goesOn = i + 1 < starts.length && starts[i + 1] - starts[i] <= (1 + MAX_MISSED_PERIODS) * period;
            covered +=
                    Math.max(0, Math.min(to, goesOn ? starts[i + 1] : starts[i] + period) - Math.max(from, starts[i]));
        }
        return covered
                / IntStream.range(1, starts.length)
                        .map(i -> starts[i] - starts[i - 1])
                        .filter(gap -> 4 * Math.abs(gap - period) <= period)
                        .average()
                        .orElse(period);
    }

    /** In a stride the body rises twice, once for each foot, while the device roughly keeps its direction. */
    private boolean bouncesTwice(int from, int to, int period) {
        float[][] axes = samples(from, to);
        float[] gravity = Vectors.mean(Matrices.transposed(axes));
        double norm = Math.sqrt(Vectors.dot(gravity, gravity));
        if (norm < 0.85 || norm > 1.4) {
            return false;
        }
        float[] vertical = new float[to - from];
        IntStream.range(0, Sensor.AXES)
                .forEach(axis -> Vectors.addScaled((float) (gravity[axis] / norm), axes[axis], vertical));
        double[] covariance = autocovariance(new float[][] {vertical}, period);
        return covariance[0] > MIN_BOUNCE_G * MIN_BOUNCE_G
                && Arrays.stream(covariance, period / 2 - 1, period / 2 + 2).anyMatch(value -> value > 0);
    }

    /** In samples; zero if there is none. */
    private int period(int from, int to, Search search) {
        float[][] motion = smoothed(from, to, search);
        int longest = Math.min(motion[0].length / 2, (int) (MAX_PERIOD_S * rateHz));
        double[] covariance = autocovariance(motion, longest + 1);
        List<Integer> peaks = new ArrayList<>();
        double lowest = covariance[0];
        for (int lag = 1; lag < longest && covariance[0] > STILL_G * STILL_G; lag++) {
            lowest = Math.min(lowest, covariance[lag]);
            if (lag >= Math.max(3, MIN_PERIOD_S * rateHz)
                    && covariance[lag] > covariance[lag - 1]
                    && covariance[lag] >= covariance[lag + 1]
                    && covariance[lag]
                            > Math.max(MIN_CORRELATION * covariance[0], lowest + MIN_CORRELATION * covariance[0])) {
                peaks.add(lag);
            }
        }
        double best = peaks.stream().mapToDouble(lag -> covariance[lag]).max().orElse(0);
        return peaks.stream()
                .filter(lag -> covariance[lag] >= search.shareOfBest * best)
                .findFirst()
                .orElse(0);
    }

    /** Summed over the channels, for the lags from 0 to below {@code lags}. */
    private static double[] autocovariance(float[][] channels, int lags) {
        double[] sums = new double[lags];
        for (float[] channel : channels) {
            double mean = Arrays.stream(Vectors.doubles(channel)).average().orElse(0);
            for (int lag = 0; lag < lags; lag++) {
                for (int t = lag; t < channel.length; t++) {
                    sums[lag] += (channel[t] - mean) * (channel[t - lag] - mean) / channel.length;
                }
            }
        }
        return sums;
    }

    private float[][] samples(int from, int to) {
        float[][] axes = new float[Sensor.AXES][to - from];
        IntStream.range(0, Sensor.AXES).forEach(axis -> segment.samples().copy(axis, from, to - from, axes[axis], 0));
        return axes;
    }

    private float[][] smoothed(int from, int to, Search search) {
        float[][] axes = samples(from, to);
        float[][] means = new float[Sensor.AXES][to - from];
        int radius = (int) Math.round(search.radiusS * rateHz);
        for (int axis = 0; axis < Sensor.AXES; axis++) {
            for (int t = 0; t < to - from; t++) {
                for (int other = t - radius; other <= t + radius; other++) {
                    means[axis][t] += axes[axis][Math.max(0, Math.min(to - from - 1, other))] / (2 * radius + 1);
                }
            }
        }
        return means;
    }
}
