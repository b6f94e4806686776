package org.sagaimu.downstream.internal.decoding;

import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * Decodes a stream of rows with a fixed lag. Each row gets its class on the best timeline that goes on from the rows
 * decided so far. The recursion runs backward from the newest row, so it needs no traceback.
 */
public final class Viterbi {
    private final int[] minRows;
    private final int[] costs;
    private final IntConsumer sink;

    /** The scores of the undecided rows, oldest first. */
    private final int[][] scores;

    /** {@code [row][class]}: the class's scores from that row on, summed. */
    private final int[][] sums;

    /** {@code [row][class]}: the best score from that row on, after a bout of the class that is free to end. */
    private final int[][] values;

    private final int[] entering;
    private int held;
    private int current = -1;

    /** How many more rows the current bout must last. */
    private int owed;

    /** Passes each row's class to {@code sink}, in order. */
    public Viterbi(BoutDecoder decoder, double hopS, IntConsumer sink) {
        this.sink = sink;
        minRows = decoder.minRows(hopS);
        costs = decoder.costs(hopS);
        scores = new int[decoder.lagRows(hopS) + 1][];
        sums = new int[scores.length + 1][costs.length];
        values = new int[scores.length + 1][costs.length];
        entering = new int[costs.length];
    }

    /** Takes the next row's {@link BoutDecoder#scores}. */
    public void add(int[] row) {
        scores[held++] = row;
        if (held == scores.length) {
            decide();
        }
    }

    /** Decides the remaining rows. The next row starts a new segment. */
    public void finish() {
        while (held > 0) {
            decide();
        }
        current = -1;
        owed = 0;
    }

    private void decide() {
        if (owed > 0) {
            owed--;
        } else {
            int best = choose();
            owed = current < 0 || best == current ? 0 : minRows[best] - 1;
            current = best;
        }
        System.arraycopy(scores, 1, scores, 0, --held);
        sink.accept(current);
    }

    private int choose() {
        Arrays.fill(sums[held], 0);
        Arrays.fill(values[held], 0);
        for (int row = held - 1; row >= 0; row--) {
            step(row);
        }
        int best = Math.max(0, current);
        int bestValue = staying(0, best);
        for (int label = 0; label < costs.length; label++) {
            int value = current < 0 ? staying(0, label) : entering[label] - Math.min(costs[current], costs[label]);
            if (value > bestValue) {
                best = label;
                bestValue = value;
            }
        }
        return best;
    }

    /** The cost of a change is a minimum of two, so the best change takes two maxima and no loop over pairs. */
    private void step(int row) {
        int bestEntry = Integer.MIN_VALUE;
        int bestPaidEntry = Integer.MIN_VALUE;
        for (int label = 0; label < costs.length; label++) {
            int free = Math.min(held, row + minRows[label]);
            sums[row][label] = scores[row][label] + sums[row + 1][label];
            entering[label] = sums[row][label] - sums[free][label] + values[free][label];
            bestEntry = Math.max(bestEntry, entering[label]);
            bestPaidEntry = Math.max(bestPaidEntry, entering[label] - costs[label]);
        }
        for (int label = 0; label < costs.length; label++) {
            values[row][label] = Math.max(staying(row, label), Math.max(bestEntry - costs[label], bestPaidEntry));
        }
    }

    private int staying(int row, int label) {
        return scores[row][label] + values[row + 1][label];
    }
}
