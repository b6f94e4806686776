package org.sagaimu.downstream.internal.labelling;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.linalg.Matrices;

/** Finds where a sequence of vectors changes its mean, by optimal partitioning (Jackson et al. 2005). */
final class ChangePoints {
    private ChangePoints() {}

    /**
     * The first row of each part, and then the number of rows. The parts have the least sum of squared distances from their
     * means, plus a penalty for each. None is shorter than {@code min} rows, unless all rows are fewer, or longer than {@code max}.
     */
    static int[] of(float[][] rows, double penalty, int min, int max) {
        int size = rows.length;
        double[] best = new double[size + 1];
        int[] previous = new int[size + 1];
        // For each start, the squared length of the sum of the rows from there to the present end.
        double[] squares = new double[size];
        for (int first = 0; first < size; first += max) {
            int from = Math.max(0, first - max);
            int to = Math.min(size, first + max);
            double[][] dots = Matrices.dots(Arrays.copyOfRange(rows, first, to), Arrays.copyOfRange(rows, from, to));
            for (int last = first; last < to; last++) {
                double[] own = dots[last - first];
                double withEarlier = 0;
                best[last + 1] = Double.NEGATIVE_INFINITY;
                for (int start = last; start >= Math.max(0, last + 1 - max); start--) {
                    withEarlier += start < last ? own[start - from] : 0;
                    squares[start] += own[last - from] + 2 * withEarlier;
                    int length = last + 1 - start;
                    double gain = best[start] + squares[start] / length - penalty;
                    if (length >= min && gain > best[last + 1]) {
                        best[last + 1] = gain;
                        previous[last + 1] = start;
                    }
                }
            }
        }
        return IntStream.concat(IntStream.iterate(size, end -> end > 0, end -> previous[end]), IntStream.of(0))
                .sorted()
                .toArray();
    }
}
