package org.sagaimu.deploy.internal.input;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.fraction.Fraction;
import org.sagaimu.data.internal.signal.Resampler;

/**
 * The filter of {@link Resampler} as a table, for one pair of rates. Output sample {@code t} lies at position
 * {@code t * down / up} of the input, and the fraction of that position chooses the row of weights.
 *
 * @param weights {@code [phase][tap]}, with the oldest sample first
 */
public record PolyphaseFilter(int up, int down, double[][] weights) {
    private static final int LARGEST_DENOMINATOR = 10_000;

    /** Enough for a row at every phase of the common rates. At others, an output is under 1% of a sample early. */
    private static final int MAX_WEIGHTS = 2560;

    /** Between equal rates it passes each sample on at once. */
    public static PolyphaseFilter between(double inputHz, double outputHz) {
        Fraction ratio = new Fraction(inputHz / outputHz, LARGEST_DENOMINATOR);
        if (ratio.equals(Fraction.ONE)) {
            return new PolyphaseFilter(1, 1, new double[][] {{1}});
        }
        int taps = Resampler.weights(ratio.doubleValue(), 0).length;
        int phases = Math.max(1, Math.min(ratio.getDenominator(), MAX_WEIGHTS / taps));
        return new PolyphaseFilter(
                ratio.getDenominator(),
                ratio.getNumerator(),
                IntStream.range(0, phases)
                        .mapToObj(phase -> Resampler.weights(ratio.doubleValue(), (double) phase / phases))
                        .toArray(double[][]::new));
    }

    /** The same filter with each weight changed. */
    public PolyphaseFilter map(DoubleUnaryOperator change) {
        return new PolyphaseFilter(
                up,
                down,
                Arrays.stream(weights)
                        .map(row -> Arrays.stream(row).map(change).toArray())
                        .toArray(double[][]::new));
    }

    public int taps() {
        return weights[0].length;
    }

    /** How many input samples after an output's position the filter reads. */
    public int lookahead() {
        return taps() / 2;
    }

    /** How many it reads before that position. */
    public int lookback() {
        return taps() - 1 - lookahead();
    }

    /** The input sample at or just before an output sample. */
    public int position(int output) {
        return (int) ((long) output * down / up);
    }

    /** The row of weights for an output sample. */
    public int phase(int output) {
        return (int) ((long) output * down % up * weights.length / up);
    }

    /** The weights, row after row. */
    public double[] table() {
        return Arrays.stream(weights).flatMapToDouble(Arrays::stream).toArray();
    }

    /** Makes {@code count} output samples, the first at input sample {@code start}. Whole numbers give exact sums. */
    public double[] apply(float[] signal, int start, int count) {
        return IntStream.range(0, count)
                .mapToDouble(output ->
                        Resampler.weightedSum(signal, start + position(output) - lookback(), weights[phase(output)]))
                .toArray();
    }
}
