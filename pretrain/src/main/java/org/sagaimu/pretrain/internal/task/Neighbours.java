package org.sagaimu.pretrain.internal.task;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.linalg.Matrices;
import org.sagaimu.data.internal.Split;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.inference.Inference;
import org.sagaimu.pretrain.internal.feature.HandcraftedFeatures;
import org.sagaimu.pretrain.internal.feature.Smoothing;
import org.sagaimu.pretrain.internal.feature.Whitening;

/**
 * Finds each window's nearest neighbours among other wearers' windows, by their smoothed handcrafted features. As
 * positives (Dwibedi et al. 2021), they teach that two people can do the same thing.
 */
final class Neighbours {
    private static final int COUNT = 20;

    /** A window's neighbours are at most this share of the candidates, so that a small dataset gives near ones too. */
    private static final int CANDIDATES_PER_NEIGHBOUR = 40;

    private static final int MAX_WINDOWS = 20_000;
    private static final int MAX_CANDIDATES = 5000;
    private static final int ROWS_PER_PRODUCT = 512;

    private Neighbours() {}

    /** {@code [window][neighbour]}, both as positions in the corpus. In a very large one, some windows get none. */
    static int[][] of(Corpus corpus, Engine engine) {
        Corpus sample = corpus.spread(MAX_WINDOWS, new int[0]);
        Network features = HandcraftedFeatures.fit(corpus.data().windowing(), corpus.sample(), engine);
        float[][] rows =
                Inference.outputs(features, Outputs.EMBEDDING, sample.data().windows(sample.windows()), engine);
        int[] runs = sample.runs();
        float[][] whitened = Whitening.fit(rows, runs).apply(rows);
        int[][] nearest = nearest(
                Smoothing.centred(sample.smoothed(whitened, Smoothing.BANDWIDTH), sample.groups()), sample.devices());
        int[] positions = Arrays.stream(sample.windows())
                .map(window -> Arrays.binarySearch(corpus.windows(), window))
                .toArray();
        int[][] neighbours = new int[corpus.windows().length][0];
        for (int row = 0; row < nearest.length; row++) {
            neighbours[positions[row]] =
                    Arrays.stream(nearest[row]).map(other -> positions[other]).toArray();
        }
        return neighbours;
    }

    /** For each unit vector, the nearest ones of other wearers, the nearest first. */
    static int[][] nearest(float[][] units, int[] wearers) {
        int[] candidates = Split.evenSample(IntStream.range(0, units.length).toArray(), MAX_CANDIDATES);
        float[][] keys = Matrices.select(units, candidates);
        int count = Math.max(1, Math.min(COUNT, candidates.length / CANDIDATES_PER_NEIGHBOUR));
        int[][] nearest = new int[units.length][];
        for (int first = 0; first < units.length; first += ROWS_PER_PRODUCT) {
            double[][] cosines = Matrices.dots(
                    Arrays.copyOfRange(units, first, Math.min(units.length, first + ROWS_PER_PRODUCT)), keys);
            for (int query = 0; query < cosines.length; query++) {
                Best best = new Best(count);
                for (int key = 0; key < candidates.length; key++) {
                    if (wearers[candidates[key]] != wearers[first + query]) {
                        best.offer(candidates[key], cosines[query][key]);
                    }
                }
                nearest[first + query] = Arrays.copyOf(best.rows, best.size);
            }
        }
        return nearest;
    }

    /** The rows with the largest scores so far, kept in descending order. */
    private static final class Best {
        private final int[] rows;
        private final double[] scores;
        private int size;

        Best(int count) {
            rows = new int[count];
            scores = new double[count];
        }

        void offer(int row, double score) {
            if (size == rows.length && score <= scores[size - 1]) {
                return;
            }
            size = Math.min(rows.length, size + 1);
            int at = size - 1;
            for (; at > 0 && scores[at - 1] < score; at--) {
                rows[at] = rows[at - 1];
                scores[at] = scores[at - 1];
            }
            rows[at] = row;
            scores[at] = score;
        }
    }
}
