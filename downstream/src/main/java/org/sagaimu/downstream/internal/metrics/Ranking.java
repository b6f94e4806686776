package org.sagaimu.downstream.internal.metrics;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.sagaimu.core.internal.Randoms;

/** The zero-shot scores of the IMU-video paper. */
public final class Ranking {
    private static final int BOOTSTRAPS = 5;
    private static final double SHARE = 0.8;

    /** Over the bootstraps. */
    public record Score(String name, double mean, double deviation) {}

    private Ranking() {}

    /** Each bootstrap draws 80% of each class's count, with replacement. */
    public static List<Score> bootstrap(Predictions predictions, long seed) {
        Random random = Randoms.of(seed, "bootstrap");
        List<Predictions> draws = Stream.generate(() -> predictions.at(draw(predictions, random)))
                .limit(BOOTSTRAPS)
                .toList();
        return List.of(
                score("balanced accuracy", draws, draw -> draw.metrics().balancedAccuracy()),
                score("macro-F1", draws, draw -> draw.metrics().macroF1()),
                score("mean reciprocal rank", draws, draw -> meanOverRanks(draw, rank -> 1.0 / rank)),
                score("recall at 1", draws, draw -> meanOverRanks(draw, rank -> rank <= 1 ? 1 : 0)),
                score("recall at 3", draws, draw -> meanOverRanks(draw, rank -> rank <= 3 ? 1 : 0)));
    }

    private static int[] draw(Predictions predictions, Random random) {
        IntStream.Builder drawn = IntStream.builder();
        for (int label : Arrays.stream(predictions.labels()).distinct().sorted().toArray()) {
            int[] own = IntStream.range(0, predictions.labels().length)
                    .filter(i -> predictions.labels()[i] == label)
                    .toArray();
            random.ints(Math.round(SHARE * own.length), 0, own.length).forEach(i -> drawn.add(own[i]));
        }
        return drawn.build().toArray();
    }

    private static Score score(String name, List<Predictions> draws, ToDoubleFunction<Predictions> measure) {
        double[] values = draws.stream().mapToDouble(measure).toArray();
        return new Score(name, StatUtils.mean(values), Math.sqrt(StatUtils.variance(values)));
    }

    /** The true class's rank counts from 1, and a tie counts against it. */
    private static double meanOverRanks(Predictions predictions, IntToDoubleFunction worth) {
        return IntStream.range(0, predictions.labels().length)
                .map(i -> {
                    float[] probabilities = predictions.probabilities()[i];
                    return (int) IntStream.range(0, probabilities.length)
                            .filter(other -> probabilities[other]
                                    >= probabilities[predictions.labels()[i]])
                            .count();
                })
                .mapToDouble(worth)
                .average()
                .orElseThrow();
    }
}
