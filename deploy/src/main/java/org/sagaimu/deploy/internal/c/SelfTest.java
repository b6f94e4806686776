package org.sagaimu.deploy.internal.c;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.sagaimu.deploy.internal.Exportable;
import org.sagaimu.deploy.internal.fixed.FixedInput;
import org.sagaimu.deploy.internal.fixed.FixedPoint;
import org.sagaimu.deploy.internal.input.RawInput;

/** The program that checks an export on the chip: stored input, and what Saga predicts for it. */
final class SelfTest {
    /** The program repeats its raw samples after this many, to save flash. A prime shares no period with the filter. */
    private static final int STORED_SAMPLES = 127;

    private final StringBuilder vectors = new StringBuilder();

    /** Checks {@code saga_predict}. */
    SelfTest windows(List<float[]> windows, float[][] predictions) {
        return store("float windows", windows.stream().flatMap(CText::reals))
                .store("float expected", Arrays.stream(predictions).flatMap(CText::reals));
    }

    /** Checks {@code saga_logits} on the same windows. */
    SelfTest logits(List<float[]> windows, FixedPoint network) {
        return store("saga_value logits", windows.stream().map(network::logits).flatMap(CText::integers));
    }

    /** Checks {@code saga_push} and {@code saga_flush} in floating point, on raw samples like this window. */
    SelfTest runs(RawInput raw, float[] window, UnaryOperator<float[]> model) {
        float[][] samples = resized(raw.samplesLike(window), STORED_SAMPLES);
        return store("saga_raw raw_samples", CText.reals(RawInput.interleave(samples)))
                .outputs(raw, samples, run -> CText.reals(model.apply(raw.window(run, 0))));
    }

    /** The same in integers. */
    SelfTest runs(FixedInput input, float[] window) {
        float[][] counts = resized(FixedInput.counts(input.raw().samplesLike(window)), STORED_SAMPLES);
        return store("saga_raw raw_samples", CText.whole(RawInput.interleave(counts)))
                .outputs(input.raw(), counts, run -> CText.integers(input.logits(run)));
    }

    /** One run has the samples that the filter looks ahead to, and one ends with the window. */
    private SelfTest outputs(RawInput raw, float[][] samples, Function<float[][], Stream<String>> output) {
        int[] lengths = {raw.windowSamples() + raw.filter().lookahead(), raw.windowSamples()};
        Stream<float[][]> runs = Arrays.stream(lengths).mapToObj(length -> resized(samples, length));
        return store("int32_t run_lengths", CText.integers(lengths))
                .store("saga_output run_outputs", runs.flatMap(output));
    }

    /** The samples, {@code [channel][time]}, cut short or repeated. */
    private static float[][] resized(float[][] samples, int length) {
        float[][] resized = new float[samples.length][length];
        for (int channel = 0; channel < samples.length; channel++) {
            for (int time = 0; time < length; time++) {
                resized[channel][time] = samples[channel][time % samples[channel].length];
            }
        }
        return resized;
    }

    /** Checks that {@code saga_decode} gives these labels for a run of windows with these outputs, of a C type. */
    void decodes(String type, Stream<String> outputs, int[] labels) {
        store(type + " undecoded", outputs).store("int16_t decoded", CText.integers(labels));
    }

    private SelfTest store(String declaration, Stream<String> values) {
        vectors.append(CText.array("static const " + declaration, values));
        return this;
    }

    String text() {
        return CText.template("selftest.c", Map.of("TOLERANCE", CText.real(Exportable.TOLERANCE), "VECTORS", vectors));
    }
}
