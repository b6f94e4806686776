package org.sagaimu.downstream.internal.prediction;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;
import org.sagaimu.downstream.internal.decoding.Viterbi;

/**
 * Decodes the predictions for overlapping windows into rows that tile the time. A row is the middle of its window, and the
 * first and the last reach to the ends of the segment.
 */
final class DecodedRows {
    private final BoutDecoder decoder;
    private final Viterbi viterbi;
    private final Consumer<ModelRunner.Entry> sink;
    private final Deque<ModelRunner.Entry> undecided = new ArrayDeque<>();

    /** Where the next row starts; NaN at the start of a segment. */
    private double startS = Double.NaN;

    private double segmentEndS;

    DecodedRows(BoutDecoder decoder, double hopS, Consumer<ModelRunner.Entry> sink) {
        this.decoder = decoder;
        this.sink = sink;
        viterbi = new Viterbi(decoder, hopS, this::emit);
    }

    void add(ModelRunner.Entry window) {
        undecided.add(window);
        viterbi.add(decoder.scores(window.probabilities()));
    }

    /** Ends the segment at this time, or with its last window if that is later. */
    void end(double endS) {
        segmentEndS = endS;
        viterbi.finish();
        startS = Double.NaN;
    }

    private void emit(int label) {
        ModelRunner.Entry window = undecided.remove();
        ModelRunner.Entry next = undecided.peek();
        double endS = next == null ? Math.max(segmentEndS, window.endS()) : (window.endS() + next.startS()) / 2;
        sink.accept(new ModelRunner.Entry(
                window.recording(),
                Double.isNaN(startS) ? window.startS() : startS,
                endS,
                led(window.probabilities(), label),
                null));
        startS = endS;
    }

    /**
     * The nearest probabilities in which a class is the likeliest. Where the decoder overrules a window, the class ties with
     * those that were ahead of it.
     */
    static float[] led(float[] probabilities, int label) {
        if (Vectors.argmax(probabilities) == label) {
            return probabilities;
        }
        float[] ascending = probabilities.clone();
        Arrays.sort(ascending);
        double sum = probabilities[label];
        int tied = 1;
        while (ascending[ascending.length - tied] > sum / tied) {
            sum += ascending[ascending.length - tied];
            tied++;
        }
        float[] led = new float[probabilities.length];
        float level = (float) (sum / tied);
        IntStream.range(0, led.length).forEach(other -> led[other] = Math.min(level, probabilities[other]));
        // The lead must survive the rounding of a bout's mean and of a temperature.
        led[label] = level * 1.00001f;
        return led;
    }
}
