package org.sagaimu.deploy.internal.c;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sagaimu.deploy.internal.Decoding;
import org.sagaimu.deploy.internal.fixed.FixedPoint;
import org.sagaimu.downstream.internal.decoding.Viterbi;

/** {@code saga_decode} and {@code saga_decode_flush}, which decide as {@link Viterbi} does, and their part of the self-test. */
record DecoderProgram(CSource source, SelfTest test, Decoding decoding) {
    private static final Pattern DECODER_ONLY = Pattern.compile("(?ms)^#ifdef SAGA_LAG\n.*?^#endif\n");

    /** The fractional bits of the penalty for one step of a logit. */
    private static final int SHIFT = 24;

    /** The decoder's counters, and the stream's flag that it has ended. */
    private static final int STATE_BYTES = 6 * Integer.BYTES;

    /** A file without the blocks that only a model with a decoder needs. */
    static String omittedFrom(String text) {
        return DECODER_ONLY.matcher(text).replaceAll("");
    }

    void writeForProbabilities() {
        write(
                "float",
                CText.template(
                        "decode_float.c",
                        Map.of(
                                "SCALE", CText.real((float) decoding.scale()),
                                "FLOOR", CText.real((float) decoding.floor()),
                                "LIMIT", Decoding.MAX_PENALTY)));
        List<float[]> rows = simulatedPenalties().map(this::probabilities).toList();
        test.decodes(
                "float",
                rows.stream().flatMap(CText::reals),
                labels(rows.stream().map(decoding.decoder()::scores)));
    }

    /** Each penalty lies midway between two integers, so that no chip's logarithm can round it to another. */
    private float[] probabilities(int[] penalties) {
        float[] probabilities = new float[penalties.length];
        for (int label = 0; label < penalties.length; label++) {
            probabilities[label] =
                    penalties[label] == 0 ? 1 : (float) Math.exp(-(penalties[label] + 0.5) / decoding.scale());
        }
        return probabilities;
    }

    /** A difference of logits is one of log probabilities, so no softmax is needed. The floor becomes a limit on it. */
    void writeForLogits(FixedPoint network) {
        double perStep = Math.scalb(decoding.scale(), -network.logitFraction());
        long multiplier = Math.round(Math.scalb(Math.min(Decoding.MAX_PENALTY, perStep), SHIFT));
        int limit = (int) Math.min(Decoding.MAX_PENALTY, decoding.scale() * Math.log1p(1 / decoding.floor()));
        write(
                "saga_value",
                CText.template("decode_fixed.c", Map.of("MULTIPLIER", multiplier, "SHIFT", SHIFT, "LIMIT", limit)));
        List<int[]> rows = simulatedPenalties()
                .map(row -> Arrays.stream(row)
                        .map(penalty -> network.precision().saturate(Math.round(-penalty / perStep)))
                        .toArray())
                .toList();
        int[] biases = decoding.biases();
        Stream<int[]> scores = rows.stream()
                .map(logits -> IntStream.range(0, logits.length)
                        .map(label -> biases[label] - (int) Math.min(limit, (-logits[label] * multiplier) >> SHIFT))
                        .toArray());
        test.decodes("saga_value", rows.stream().flatMap(CText::integers), labels(scores));
    }

    private void write(String type, String penalty) {
        source.declare(CText.template(
                "decode.h", Map.of("LAG", decoding.lagRows(), "SECONDS", decoding.lagSeconds(), "TYPE", type)));
        table("class_biases", decoding.biases());
        table("bout_min_rows", decoding.decoder().minRows(decoding.hopS()));
        table("change_costs", decoding.decoder().costs(decoding.hopS()));
        int rowBytes = (decoding.lagRows() + 1) * (Short.BYTES + Integer.BYTES);
        source.append(
                CText.template("decode.c", Map.of("PENALTY", penalty, "TYPE", type)),
                decoding.biases().length * (rowBytes + 3 * Integer.BYTES) + STATE_BYTES);
    }

    private void table(String name, int[] values) {
        source.table(name, "int32_t", Integer.BYTES, CText.integers(values));
    }

    /** Rows of bouts, some shorter than their class allows. In each row the bout's class has no penalty. */
    private Stream<int[]> simulatedPenalties() {
        Random random = new Random(0);
        int[] minRows = decoding.decoder().minRows(decoding.hopS());
        List<int[]> rows = new ArrayList<>();
        while (rows.size() < 2 * decoding.lagRows() + 32) {
            int label = random.nextInt(minRows.length);
            for (int left = random.nextInt(2 * minRows[label]); left >= 0; left--) {
                int[] row = random.ints(minRows.length, 0, Decoding.MAX_PENALTY * 5 / 4)
                        .toArray();
                row[label] = 0;
                rows.add(row);
            }
        }
        return rows.stream();
    }

    private int[] labels(Stream<int[]> scores) {
        IntStream.Builder labels = IntStream.builder();
        Viterbi viterbi = new Viterbi(decoding.decoder(), decoding.hopS(), labels);
        scores.forEachOrdered(viterbi::add);
        viterbi.finish();
        return labels.build().toArray();
    }
}
