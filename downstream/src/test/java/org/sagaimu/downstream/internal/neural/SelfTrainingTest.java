package org.sagaimu.downstream.internal.neural;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.downstream.internal.Fixtures;
import org.sagaimu.downstream.internal.Labelled;

class SelfTrainingTest {
    private static final int WINDOWS = 120;

    /** Every fifth window is labelled. */
    @ParameterizedTest
    @CsvSource({"120, 60, true", "20, 20, true", "120, 4, false", "1, 60, false"})
    void itNeedsRecordingsAndLabelsThatLast(int windowsPerRecording, int windowsPerClass, boolean expected) {
        Dataset data = Fixtures.dataset(WINDOWS, windowsPerRecording, i -> new float[6]);
        int[] known = IntStream.range(0, WINDOWS / 5).map(i -> 5 * i).toArray();
        Labelled labelled = new Labelled(
                data,
                known,
                Arrays.stream(known).map(window -> window / windowsPerClass % 2).toArray(),
                2);
        assertThat(SelfTraining.labelsLast(labelled, IntStream.range(0, WINDOWS).toArray()))
                .isEqualTo(expected);
    }
}
