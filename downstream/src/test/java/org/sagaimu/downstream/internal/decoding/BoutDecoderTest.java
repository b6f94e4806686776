package org.sagaimu.downstream.internal.decoding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.downstream.internal.Softmax;

class BoutDecoderTest {
    private static float[][] rows(String labels, int classes) {
        return labels.chars()
                .mapToObj(label -> {
                    float[] row = new float[classes];
                    Arrays.fill(row, 0.2f / (classes - 1));
                    row[label - '0'] = 0.8f;
                    return row;
                })
                .toArray(float[][]::new);
    }

    private static String decode(BoutDecoder decoder, String labels, int[] runs) {
        float[][] rows = rows(labels, decoder.bias().length);
        return Arrays.stream(decoder.scaledTo(rows, 0).decode(rows, runs, 0.25))
                .mapToObj(Integer::toString)
                .collect(Collectors.joining());
    }

    /** The score of a timeline by the definition, or the least integer if an inner bout is too short. */
    private static int score(int[] path, int[][] scores, BoutDecoder decoder) {
        int total = scores[0][path[0]];
        for (int row = 1, start = 0; row < path.length; row++) {
            total += scores[row][path[row]];
            if (path[row] != path[row - 1]) {
                if (start > 0 && row - start < decoder.minRows(1)[path[start]]) {
                    return Integer.MIN_VALUE;
                }
                total -= Math.min(decoder.costs(1)[path[row]], decoder.costs(1)[path[row - 1]]);
                start = row;
            }
        }
        return total;
    }

    @Property(tries = 60, seed = "1")
    void withinItsLagItFindsTheBestOfAllTimelines(@ForAll long seed) {
        Random random = new Random(seed);
        BoutDecoder decoder = BoutDecoder.of(new double[] {8, 8 * random.nextDouble(), 8 * random.nextDouble()}, -1);
        int[][] scores = Stream.generate(() -> random.ints(3, -700, 0).toArray())
                .limit(8)
                .toArray(int[][]::new);
        IntStream.Builder found = IntStream.builder();
        Viterbi viterbi = new Viterbi(decoder, 1, found);
        Arrays.stream(scores).forEach(viterbi::add);
        viterbi.finish();
        int best = IntStream.range(0, 6561)
                .map(code -> score(
                        IntStream.iterate(code, rest -> rest / 3)
                                .limit(8)
                                .map(rest -> rest % 3)
                                .toArray(),
                        scores,
                        decoder))
                .max()
                .orElseThrow();
        assertThat(score(found.build().toArray(), scores, decoder)).isEqualTo(best);
    }

    @Test
    void aTurnOfOneSecondSurvivesAndAWalkOfFiveMinutesIsOneBout() {
        String walk = ("0".repeat(232) + "2".repeat(8)).repeat(5) + "0".repeat(60);
        String given = walk + "1111" + walk;
        assertThat(decode(BoutDecoder.of(new double[] {300, 1, 60}, -1), given, new int[given.length()]))
                .isEqualTo(given.replace('2', '0'));
    }

    @Test
    void aGapEndsABoutAndAShortOneMayStandAtIt() {
        BoutDecoder decoder = BoutDecoder.of(new double[] {20, 20}, -1);
        String given = "0".repeat(40) + "111" + "0".repeat(40);
        assertThat(decode(decoder, given, new int[83])).doesNotContain("1");
        assertThat(decode(
                        decoder,
                        given,
                        IntStream.range(0, 83)
                                .map(row -> row < 40 ? 0 : row < 43 ? 1 : 2)
                                .toArray()))
                .isEqualTo(given);
    }

    @Test
    void aRowIsDecidedAfterTheStatedLag() {
        BoutDecoder decoder = BoutDecoder.of(new double[] {2, 5}, -1);
        List<Integer> decided = new ArrayList<>();
        Viterbi viterbi = new Viterbi(decoder, 0.5, decided::add);
        IntStream.range(0, 25).forEach(row -> viterbi.add(new int[] {0, -1}));
        assertThat(decoder.lagRows(0.5)).isEqualTo(10);
        assertThat(decided).hasSize(15);
    }

    @Property(tries = 20, seed = "1")
    void aTemperatureLeavesTheScoresAsTheyWere(@ForAll long seed) {
        float[] logits = Vectors.floats(new Random(seed).doubles(5, -4, 4).toArray());
        BoutDecoder decoder =
                BoutDecoder.of(new double[5], 2).scaledTo(rows("01234", 5), 0).favouringBackground(0.3);
        assertThat(decoder.tempered(2.5).scores(Softmax.of(Vectors.scaled(0.4f, logits))))
                .containsExactly(decoder.scores(Softmax.of(logits)));
    }

    @Test
    void biasesBringTheTotalsToTheGivenShares() {
        Random random = new Random(0);
        float[][] rows = Stream.generate(
                        () -> Softmax.of(Vectors.floats(random.doubles(3, 0, 4).toArray())))
                .limit(3000)
                .toArray(float[][]::new);
        double[] wanted = {0.75, 0.2, 0.05};
        BoutDecoder matched =
                BoutDecoder.of(new double[3], -1).scaledTo(rows, 0).matching(wanted, rows, new int[3000], 1);
        assertThat(BoutDecoder.shares(matched.decode(rows, new int[3000], 1), 3))
                .containsExactly(wanted, within(0.02));
    }

    @Test
    void damagedParametersAreRefused() {
        assertThatThrownBy(() -> new BoutDecoder(new double[] {1, 1e9}, new double[2], 1, 0, -1))
                .hasMessageContaining("damaged");
        assertThatThrownBy(() -> new BoutDecoder(new double[2], new double[2], 1, 0, 2))
                .hasMessageContaining("damaged");
    }
}
