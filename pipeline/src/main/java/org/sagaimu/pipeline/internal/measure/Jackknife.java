package org.sagaimu.pipeline.internal.measure;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.Precision;
import org.sagaimu.downstream.internal.metrics.Predictions;
import org.sagaimu.search.internal.Score;

/**
 * A trial's mean macro-F1 over draws of labels, with its jackknife replicates. Each replicate leaves out one block of
 * consecutive windows, so the standard error covers the choice of recordings to score on.
 */
public final class Jackknife {
    private static final int BLOCKS = 16;

    private Jackknife() {}

    /** For a few draws. Each replicate has them all. */
    public static Score overBlocks(List<Predictions> draws) {
        return score(draws, BLOCKS, left -> draws.stream());
    }

    /** For many draws. Each replicate also leaves out one of them, so the choice of labels is covered too. */
    static Score overDrawsAndBlocks(List<Predictions> draws) {
        return score(
                draws,
                draws.size(),
                left -> IntStream.range(0, draws.size())
                        .filter(draw -> draw != left)
                        .mapToObj(draws::get));
    }

    private static Score score(List<Predictions> draws, int blocks, IntFunction<Stream<Predictions>> drawsOfReplicate) {
        int windows = draws.get(0).labels().length;
        List<Double> replicates = IntStream.range(0, blocks)
                .mapToObj(left -> {
                    int[] kept = IntStream.range(0, windows)
                            .filter(i -> i * blocks / windows != left)
                            .toArray();
                    return meanMacroF1(drawsOfReplicate.apply(left).map(draw -> draw.at(kept)));
                })
                .toList();
        return new Score(meanMacroF1(draws.stream()), replicates);
    }

    /** Rounded, to keep a journal's lines short. */
    private static double meanMacroF1(Stream<Predictions> draws) {
        return Precision.round(
                draws.mapToDouble(draw -> draw.metrics().macroF1()).average().orElseThrow(), 6);
    }
}
