package org.sagaimu.downstream.internal.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TimelineScoresTest {
    /** A digit is a class, of which 0 is the background, and a dot is none. */
    private static TimelineScores.Frames frames(String truth, String predicted) {
        Function<String, int[]> classes =
                text -> text.chars().map(c -> c == '.' ? -1 : c - '0').toArray();
        return new TimelineScores.Frames(classes.apply(truth), classes.apply(predicted), 0);
    }

    /** The three true bouts overlap their best predictions by 3/4, 1/3 and 1/5. The last of those has a twin. */
    @Test
    void aWorkedExample() {
        TimelineScores scores = TimelineScores.of(List.of(frames("0011110222..11111", "000111020022101.0")), 3)
                .orElseThrow();
        assertThat(scores.frameMacroF1()).isCloseTo((6 / 11.0 + 10 / 14.0 + 2 / 4.0) / 3, within(1e-12));
        assertThat(scores.boutF1At10()).isCloseTo(6 / 7.0, within(1e-12));
        assertThat(scores.boutF1At25()).isCloseTo(4 / 7.0, within(1e-12));
        assertThat(scores.boutF1At50()).isCloseTo(2 / 7.0, within(1e-12));
        assertThat(scores.boundaryErrorS()).isCloseTo(0.25 * (1 + 2 + 4) / 6, within(1e-12));
        assertThat(scores.totalsError()).isCloseTo(6 / 15.0, within(1e-12));
    }

    @Test
    void onePredictionOverTwoBoutsMatchesOnlyOne() {
        assertThat(TimelineScores.of(List.of(frames("1110111", "1111111")), 2)
                        .orElseThrow()
                        .boutF1At25())
                .isCloseTo(2 / 3.0, within(1e-12));
    }

    @Test
    void recordingsOfOneClassEachHaveNoScoresOverTime() {
        assertThat(TimelineScores.of(List.of(frames("11.1", "1121"), frames("222", "222")), 3))
                .isEmpty();
    }

    @Property(tries = 30, seed = "1")
    void theTruthItselfIsPerfect(@ForAll long seed) {
        String truth =
                new Random(seed).ints(40, 0, 4).mapToObj(Integer::toString).collect(Collectors.joining()) + "12";
        TimelineScores scores =
                TimelineScores.of(List.of(frames(truth, truth)), 5).orElseThrow();
        assertThat(scores.named().stream()
                        .mapToDouble(TimelineScores.Named::value)
                        .toArray())
                .containsExactly(new double[] {1, 1, 1, 1, 0, 0}, within(1e-12));
    }
}
