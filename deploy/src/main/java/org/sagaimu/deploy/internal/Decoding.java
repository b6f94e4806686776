package org.sagaimu.deploy.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Map;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;

/** A model's decoder in the terms of an export, whose windows are {@code hopS} apart. */
public record Decoding(BoutDecoder decoder, double hopS) {
    /** The most that one window counts against a class. */
    public static final int MAX_PENALTY = BoutDecoder.MARGIN * BoutDecoder.MAX_MARGINS;

    /** What {@link BoutDecoder#scores} adds to every probability, even without a floor. */
    private static final double MIN_FLOOR = 1e-30;

    /** The penalty for each unit by which a class's log probability is below the best. */
    public double scale() {
        return BoutDecoder.MARGIN * decoder.weight();
    }

    /** Added to each probability before its logarithm is taken. */
    public double floor() {
        return decoder.floor() + MIN_FLOOR;
    }

    /** Each class's score where it has no penalty. */
    public int[] biases() {
        return decoder.scores(new float[decoder.bias().length]);
    }

    public int lagRows() {
        return decoder.lagRows(hopS);
    }

    /** The lag in seconds, as text. */
    public String lagSeconds() {
        return new BigDecimal(lagRows() * hopS, new MathContext(3))
                .stripTrailingZeros()
                .toPlainString();
    }

    /** All that a decoder outside Saga needs, by the names that the manual gives. */
    public Map<String, Object> metadata() {
        return Map.of(
                "decoder_scale", scale(),
                "decoder_floor", floor(),
                "decoder_max_penalty", MAX_PENALTY,
                "decoder_biases", biases(),
                "decoder_min_rows", decoder.minRows(hopS),
                "decoder_costs", decoder.costs(hopS),
                "decoder_lag", lagRows());
    }
}
