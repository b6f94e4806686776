package org.sagaimu.downstream.internal.labelling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.sagaimu.core.internal.linalg.Vectors;

class ChangePointsTest {
    private static final double PENALTY = 2;

    /** The sum of squared distances from the parts' means, with the penalties. */
    private static double cost(float[][] rows, int[] starts) {
        double cost = 0;
        for (int part = 1; part < starts.length; part++) {
            float[][] own = Arrays.copyOfRange(rows, starts[part - 1], starts[part]);
            if (own.length < 2 || own.length > 5) {
                return Double.POSITIVE_INFINITY;
            }
            cost += PENALTY
                    + Arrays.stream(own)
                            .map(row -> Vectors.minus(row, Vectors.mean(own)))
                            .mapToDouble(row -> Vectors.dot(row, row))
                            .sum();
        }
        return cost;
    }

    @Property(tries = 30, seed = "1")
    void noOtherPartitionCostsLess(@ForAll long seed, @ForAll @IntRange(min = 2, max = 12) int size) {
        Random random = new Random(seed);
        float[][] rows = Stream.generate(
                        () -> new float[] {(float) random.nextGaussian(), (float) random.nextGaussian()})
                .limit(size)
                .toArray(float[][]::new);
        double least = IntStream.range(0, 1 << (size - 1))
                .mapToObj(cuts -> IntStream.rangeClosed(0, size)
                        .filter(row -> row % size == 0 || (cuts >> (row - 1) & 1) == 1)
                        .toArray())
                .mapToDouble(starts -> cost(rows, starts))
                .min()
                .orElseThrow();
        assertThat(cost(rows, ChangePoints.of(rows, PENALTY, 2, 5))).isCloseTo(least, within(1e-4));
    }
}
