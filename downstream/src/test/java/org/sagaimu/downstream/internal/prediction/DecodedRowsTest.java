package org.sagaimu.downstream.internal.prediction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.downstream.internal.Softmax;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;

class DecodedRowsTest {
    /** Windows of 2 s every 0.5 s. The middles of the first five lie before 13.25 s. */
    @Test
    void rowsTileTheSegmentAndABoundaryIsNotEarly() {
        List<ModelRunner.Entry> rows = new ArrayList<>();
        DecodedRows decoded = new DecodedRows(BoutDecoder.of(new double[] {1, 1}, -1), 0.5, rows::add);
        IntStream.range(0, 10)
                .forEach(i -> decoded.add(new ModelRunner.Entry(
                        "r",
                        10 + i / 2.0,
                        12 + i / 2.0,
                        i < 5 ? new float[] {0.9f, 0.1f} : new float[] {0.1f, 0.9f},
                        null)));
        decoded.end(16.75);
        assertThat(rows.stream().map(ModelRunner.Entry::startS))
                .containsExactly(10.0, 11.25, 11.75, 12.25, 12.75, 13.25, 13.75, 14.25, 14.75, 15.25);
        assertThat(Bouts.of(rows).stream().map(bout -> List.of(bout.startS(), bout.endS(), (double) bout.label())))
                .containsExactly(List.of(10.0, 13.25, 0.0), List.of(13.25, 16.75, 1.0));
    }

    @Property(tries = 100, seed = "1")
    void theDecodedClassIsTheLikeliestAndTheOthersKeepTheirOrder(
            @ForAll long seed, @ForAll @IntRange(max = 4) int label) {
        float[] given =
                Softmax.of(Vectors.floats(new Random(seed).doubles(5, -6, 6).toArray()));
        float[] led = DecodedRows.led(given, label);
        assertThat(Vectors.argmax(led)).isEqualTo(label);
        assertThat(Arrays.stream(Vectors.doubles(led)).sum()).isCloseTo(1, within(1e-4));
        IntStream.range(0, 5)
                .filter(other -> given[other] < given[label])
                .forEach(other -> assertThat(led[other]).isEqualTo(given[other]));
    }
}
