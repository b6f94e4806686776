package org.sagaimu.pretrain.internal.feature;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.sagaimu.core.internal.linalg.Vectors;

class WhiteningTest {
    /** Within a run only the first feature changes. The scatter's eigenvalues are 2m and 0, and 3m is added to each. */
    @Test
    void aDirectionThatChangesWithinRunsShrinks() {
        float[][] rows = {{1, 1}, {-1, 1}, {1, -1}, {-1, -1}};
        float[][] unit = Whitening.fit(rows, new int[] {0, 0, 1, 1}).apply(new float[][] {{1, 0}, {0, 1}});
        assertThat(Vectors.dot(unit[0], unit[0])).isCloseTo(3f / 8, within(1e-5f));
        assertThat(Vectors.dot(unit[1], unit[1])).isCloseTo(5f / 8, within(1e-5f));
    }

    @Property(tries = 10, seed = "1")
    void blocksOfAnyScaleGetTheirShareOfTheVariance(@ForAll long seed, @ForAll boolean consecutive) {
        Random random = new Random(seed);
        float[][] rows = new float[30][5];
        for (float[] row : rows) {
            IntStream.range(0, 5).forEach(i -> row[i] = (float) (3 + random.nextGaussian() * (i < 2 ? 100 : 0.1)));
        }
        int[] runs = consecutive ? new int[30] : IntStream.range(0, 30).toArray();
        float[][] whitened = Whitening.fit(
                        rows, runs, 1, List.of(new Whitening.Block(2, 0.2), new Whitening.Block(3, 0.8)))
                .apply(rows);
        assertThat(Arrays.stream(whitened)
                        .mapToDouble(row -> row[0] * row[0] + row[1] * row[1])
                        .sum())
                .isCloseTo(6, within(1e-2));
        assertThat(Arrays.stream(whitened)
                        .mapToDouble(row -> Vectors.dot(row, row))
                        .sum())
                .isCloseTo(30, within(1e-2));
    }

    @Test
    void identicalWindowsStayFinite() {
        float[][] rows = {{1, 2}, {1, 2}};
        float[][] whitened = Whitening.fit(rows, new int[2]).apply(rows);
        assertThat(Smoothing.centred(Smoothing.overTime(whitened, new int[2], 12, Smoothing.BANDWIDTH), new int[2]))
                .isDeepEqualTo(new float[2][2]);
    }

    @Test
    void smoothingAveragesNoiseAndKeepsAChangeSharp() {
        float[][] rows = {{1, 0, 0.1f}, {1, 0, -0.1f}, {1, 0, 0.1f}, {0, 1, 0.1f}, {0, 1, -0.1f}, {0, 1, 0.1f}};
        float[][] smooth = Smoothing.overTime(rows, new int[6], 12, Smoothing.BANDWIDTH);
        assertThat(Math.abs(smooth[1][2])).isLessThan(0.05f);
        assertThat(smooth[2][1]).isCloseTo(0, within(1e-6f));
        assertThat(Smoothing.overTime(rows, new int[] {0, 1, 2, 3, 4, 5}, 12, Smoothing.BANDWIDTH)[1])
                .containsExactly(Vectors.unit(rows[1]));
    }
}
