package org.sagaimu.downstream.internal.labelling;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sagaimu.core.internal.linalg.Matrices;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.data.internal.Split;
import org.sagaimu.data.internal.signal.Quantiles;
import org.sagaimu.downstream.internal.ridge.GaussianKernel;

/**
 * The intervals that may be asked about, and how alike each two of them are. Their number is bounded, and so is the time
 * for a question. Most are an even sample of the time. The others are those of all that the sample resembles least.
 */
final class Candidates {
    private static final int MAX_EVEN = 1400;
    private static final int MAX_COMPARED = 300;
    private static final int RARE_ROUNDS = 10;
    private static final int RARE_PER_ROUND = 40;

    /** The frames that hold a boundary look like nothing else, and may become an interval of up to about this length. */
    private static final double MAX_TRANSITION_S = 4;

    private static final GaussianKernel KERNEL = new GaussianKernel(0.5);

    /** The numbers of their intervals. */
    final int[] numbers;

    /** {@code [candidate][candidate]}, from 0 to 1. */
    final float[][] kernel;

    /** From 0 to 1. An interval that is short for these recordings is probably a transition. */
    final float[] steadiness;

    /** How much it counts to cover each. Common motion counts for less than its share of the time. */
    final float[] weights;

    private final float[][] all;
    private final float[][] vectors;
    private final Map<Integer, float[]> likeness = new ConcurrentHashMap<>();

    Candidates(SteadyIntervals intervals) {
        all = intervals.vectors();
        double[] durationsS =
                intervals.all().stream().mapToDouble(TimeRange::durationS).toArray();
        double usualS =
                Quantiles.median(Arrays.stream(evenInTime(durationsS, MAX_EVEN)).mapToDouble(i -> durationsS[i]));
        IntToDoubleFunction steady = i -> Math.sqrt(Math.min(1, durationsS[i] / usualS))
                * Math.pow(Math.min(1, durationsS[i] / Math.min(MAX_TRANSITION_S, usualS / 2)), 3);
        boolean few = all.length <= MAX_EVEN + RARE_ROUNDS * RARE_PER_ROUND;
        int[] even = few ? IntStream.range(0, all.length).toArray() : evenInTime(durationsS, MAX_EVEN);
        numbers = IntStream.concat(Arrays.stream(even), few ? IntStream.empty() : rare(even, steady))
                .distinct()
                .sorted()
                .toArray();
        vectors = Matrices.select(all, numbers);
        kernel = KERNEL.between(vectors, vectors);
        steadiness = Vectors.floats(Arrays.stream(numbers).mapToDouble(steady).toArray());
        double stepS = few ? 0 : Arrays.stream(durationsS).sum() / MAX_EVEN;
        float[] seconds = Vectors.floats(Arrays.stream(numbers)
                .mapToDouble(i -> Arrays.binarySearch(even, i) >= 0 ? Math.max(stepS, durationsS[i]) : durationsS[i])
                .toArray());
        weights = new float[numbers.length];
        for (int i = 0; i < weights.length; i++) {
            double density = 0;
            for (int j = 0; j < weights.length; j++) {
                float square = kernel[i][j] * kernel[i][j];
                density += seconds[j] * square * square;
            }
            weights[i] = (float) (seconds[i] / Math.sqrt(Math.max(density, 1e-3)));
        }
    }

    /** The intervals that hold evenly spaced moments, ascending. */
    private static int[] evenInTime(double[] durationsS, int count) {
        double[] ends = durationsS.clone();
        Arrays.parallelPrefix(ends, Double::sum);
        return IntStream.range(0, count)
                .map(i -> Arrays.binarySearch(ends, (i + 0.5) / count * ends[ends.length - 1]))
                .map(found -> found < 0 ? -found - 1 : found)
                .toArray();
    }

    /** Farthest-first traversal of all intervals, several at a time. */
    private IntStream rare(int[] even, IntToDoubleFunction steady) {
        double[] nearest = new double[all.length];
        IntStream.Builder rare = IntStream.builder();
        int[] added = Split.evenSample(even, MAX_COMPARED);
        for (int round = 0; round < RARE_ROUNDS; round++) {
            float[][] others = Matrices.select(all, added);
            float[][] largest = Matrices.inBlocks(
                    all,
                    block -> Arrays.stream(Matrices.dots(block, others))
                            .map(row -> new double[] {Arrays.stream(row).max().orElseThrow()})
                            .toArray(double[][]::new));
            Arrays.setAll(nearest, i -> Math.max(nearest[i], largest[i][0]));
            double[] novelty = IntStream.range(0, all.length)
                    .mapToDouble(i -> steady.applyAsDouble(i) * (1 - nearest[i]))
                    .toArray();
            added = IntStream.range(0, all.length)
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> -novelty[i]))
                    .limit(RARE_PER_ROUND)
                    .mapToInt(Integer::intValue)
                    .toArray();
            Arrays.stream(added).forEach(rare);
        }
        return rare.build();
    }

    /** How alike each of some intervals is to each candidate. The rows are kept, since answers seldom change. */
    Stream<float[]> likeness(int[] intervals) {
        int[] missing = Arrays.stream(intervals)
                .distinct()
                .filter(i -> !likeness.containsKey(i))
                .toArray();
        if (missing.length > 0) {
            float[][] rows = KERNEL.between(Matrices.select(all, missing), vectors);
            IntStream.range(0, missing.length).forEach(i -> likeness.put(missing[i], rows[i]));
        }
        return Arrays.stream(intervals).mapToObj(i -> Objects.requireNonNull(likeness.get(i)));
    }
}
