package org.sagaimu.data.internal.signal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class QuantilesTest {
    @Property(seed = "1", tries = 200)
    void sortingGivesTheLibrarysPercentile(
            @ForAll @IntRange(max = 40) int count, @ForAll @IntRange(min = 1, max = 100) int percent) {
        double[] values = new Random(count)
                .doubles(count)
                .map(value -> value < 0.1 ? Double.NaN : value)
                .toArray();
        Double expected = Quantiles.percentile(Arrays.stream(values), percent);
        assertThat(Double.valueOf(Quantiles.sortForPercentile(values, percent))).isEqualTo(expected);
    }
}
