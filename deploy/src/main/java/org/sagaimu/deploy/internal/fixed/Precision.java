package org.sagaimu.deploy.internal.fixed;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A form of fixed point.
 *
 * @param q79 whether every layer has nine fractional bits, as in the paper, rather than its own number
 * @param aware whether the weights are trained a little further under the rounding
 */
public record Precision(int bits, boolean q79, boolean aware) implements Serializable {
    /** Finds a precision by its name in experiment files. */
    public static final List<String> IDS = List.of("16", "q7.9", "8", "8-aware");

    public static Precision parse(String id) {
        return new Precision(id.startsWith("8") ? 8 : 16, id.equals("q7.9"), id.endsWith("aware"));
    }

    public String title() {
        return (q79 ? "Q7.9" : bits + " bits") + (aware ? ", quantisation-aware" : "");
    }

    /** The nearest whole number of steps, with halves going up, that the bits can hold. */
    int quantise(float value, int fraction) {
        return saturate((long) Math.floor(Math.scalb((double) value, fraction) + 0.5));
    }

    public int saturate(long value) {
        long limit = 1L << (bits - 1);
        return (int) Math.max(-limit, Math.min(limit - 1, value));
    }

    /** From a wide sum to a value with {@code shift} fewer fractional bits. */
    int narrow(long sum, int shift) {
        return saturate((sum + (1L << shift >> 1)) >> shift);
    }

    /**
     * The fractional bits for some values. Sixteen bits can afford to hold twice the largest. Eight take the number with
     * the least squared error, which clips rare peaks for the sake of all the rest.
     */
    int fractionFor(List<float[]> values) {
        if (q79) {
            return 9;
        }
        double largest = values.stream()
                .flatMapToDouble(Precision::doubles)
                .map(Math::abs)
                .max()
                .orElseThrow();
        int fitting = Math.min(bits + 4, bits - 2 - Math.getExponent(largest));
        return bits > 8
                ? fitting - 1
                : IntStream.rangeClosed(fitting, fitting + 3)
                        .mapToObj(fraction -> Map.entry(fraction, squaredError(values, fraction)))
                        .min(Map.Entry.comparingByValue())
                        .orElseThrow()
                        .getKey();
    }

    private double squaredError(List<float[]> values, int fraction) {
        double sum = 0;
        for (float[] some : values) {
            for (float value : some) {
                double error = value - rounded(value, fraction);
                sum += error * error;
            }
        }
        return sum;
    }

    float rounded(float value, int fraction) {
        return Math.scalb((float) quantise(value, fraction), -fraction);
    }

    private static DoubleStream doubles(float[] values) {
        return IntStream.range(0, values.length).mapToDouble(i -> values[i]);
    }
}
