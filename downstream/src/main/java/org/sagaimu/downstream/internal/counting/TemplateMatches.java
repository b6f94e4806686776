package org.sagaimu.downstream.internal.counting;

import java.util.Arrays;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.linalg.Matrices;
import org.sagaimu.core.internal.linalg.Vectors;

/** Finds where one cycle of a periodic signal recurs in it. */
final class TemplateMatches {
    private static final int CANDIDATES = 7;

    /** Two matches lie at least this share of a period apart. */
    private static final double MIN_DISTANCE = 0.65;

    private record Matches(int[] starts, double similarity) {}

    private final int period;
    private final double minSimilarity;

    /** For each start, the next period of each channel without its mean. */
    private final float[][] cycles;

    private final float[] energies;

    /** Takes {@code [channel][time]}, of more than one period. */
    TemplateMatches(float[][] signal, int period, double minSimilarity) {
        this.period = period;
        this.minSimilarity = minSimilarity;
        cycles = new float[signal[0].length - period + 1][signal.length * period];
        energies = new float[cycles.length];
        for (int start = 0; start < cycles.length; start++) {
            for (int channel = 0; channel < signal.length; channel++) {
                float sum = 0;
                for (int t = 0; t < period; t++) {
                    sum += signal[channel][start + t];
                }
                for (int t = 0; t < period; t++) {
                    cycles[start][channel * period + t] = signal[channel][start + t] - sum / period;
                }
            }
            energies[start] = Vectors.dot(cycles[start], cycles[start]);
        }
    }

    /** Where the cycles start, ascending. The template is the mean of the matches of the best among some cycles near the middle. */
    int[] starts() {
        int[] first = IntStream.range(0, CANDIDATES)
                .map(i -> Math.max(
                        0, Math.min(cycles.length - 1, cycles.length / 2 - period + 2 * period * i / (CANDIDATES - 1))))
                .mapToObj(start -> of(cycles[start]))
                .max(Comparator.comparingDouble(Matches::similarity))
                .orElseThrow()
                .starts;
        return first.length == 0 ? first : of(Vectors.mean(Matrices.select(cycles, first))).starts;
    }

    /** The similarity is the correlation, and less where the amplitudes differ, so that a fidget does not match a repetition. */
    private Matches of(float[] template) {
        double energy = Vectors.dot(template, template) + 1e-9;
        double[] similarity = new double[cycles.length];
        Arrays.setAll(similarity, start -> 2 * Vectors.dot(cycles[start], template) / (energies[start] + energy));
        NavigableSet<Integer> kept = new TreeSet<>();
        int reach = (int) Math.ceil(MIN_DISTANCE * period);
        IntStream.range(0, cycles.length)
                .filter(at -> similarity[at] > minSimilarity
                        && similarity[at] >= similarity[Math.max(0, at - 1)]
                        && similarity[at] >= similarity[Math.min(cycles.length - 1, at + 1)])
                .boxed()
                .sorted(Comparator.comparingDouble(at -> -similarity[at]))
                .forEachOrdered(at -> {
                    if (kept.subSet(at - reach, false, at + reach, false).isEmpty()) {
                        kept.add(at);
                    }
                });
        return new Matches(
                kept.stream().mapToInt(Integer::intValue).toArray(),
                kept.stream().mapToDouble(at -> similarity[at]).sum());
    }
}
