package org.sagaimu.downstream.internal.prediction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Merges consecutive predictions of one class into bouts, as they arrive. A bout has its windows' mean probabilities. */
public final class Bouts implements Consumer<ModelRunner.Entry>, AutoCloseable {
    /** More than the rounding of a clock, and less than any gap. */
    private static final double SLACK_S = 1e-3;

    private final Consumer<ModelRunner.Entry> sink;
    private ModelRunner.@Nullable Entry last;
    private double startS;
    private double[] sums = new double[0];
    private double highSum;
    private int windows;

    /** Passes each bout to {@code sink} once it has ended. */
    public Bouts(Consumer<ModelRunner.Entry> sink) {
        this.sink = sink;
    }

    /** The bouts of a whole timeline. */
    public static List<ModelRunner.Entry> of(List<ModelRunner.Entry> timeline) {
        List<ModelRunner.Entry> merged = new ArrayList<>();
        try (Bouts bouts = new Bouts(merged::add)) {
            timeline.forEach(bouts);
        }
        return merged;
    }

    @Override
    public void accept(ModelRunner.Entry window) {
        if (last != null) {
            boolean follows = window.recording().equals(last.recording())
                    && window.startS() > last.startS()
                    && window.startS() < last.endS() + SLACK_S;
            if (!follows || window.label() != last.label() || !highLabel(window).equals(highLabel(last))) {
                // Where windows overlap, a bout ends as the next one starts, so that no time counts twice.
                emit(last, follows ? window.startS() : last.endS());
            }
        }
        if (windows == 0) {
            startS = window.startS();
            sums = new double[window.probabilities().length];
            highSum = 0;
        }
        Arrays.setAll(sums, label -> sums[label] + window.probabilities()[label]);
        highSum += window.high() == null ? 0 : window.high().probability();
        windows++;
        last = window;
    }

    private static Optional<String> highLabel(ModelRunner.Entry entry) {
        return Optional.ofNullable(entry.high()).map(ModelRunner.HighLevelPrediction::label);
    }

    private void emit(ModelRunner.Entry end, double endS) {
        float[] mean = new float[sums.length];
        for (int label = 0; label < mean.length; label++) {
            mean[label] = (float) (sums[label] / windows);
        }
        sink.accept(new ModelRunner.Entry(
                end.recording(),
                startS,
                endS,
                mean,
                end.high() == null
                        ? null
                        : new ModelRunner.HighLevelPrediction(end.high().label(), highSum / windows)));
        windows = 0;
        last = null;
    }

    /** Ends the last bout. */
    @Override
    public void close() {
        if (last != null) {
            emit(last, last.endS());
        }
    }
}
