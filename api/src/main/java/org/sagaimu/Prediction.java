package org.sagaimu;

import java.util.List;
import java.util.Optional;
import org.sagaimu.api.internal.report.TextTable;
import org.sagaimu.downstream.internal.prediction.ModelRunner;

/** A model's prediction for one window. */
public final class Prediction {
    private final ModelRunner.Entry entry;
    private final List<String> classes;

    Prediction(ModelRunner.Entry entry, List<String> classes) {
        this.entry = entry;
        this.classes = classes;
    }

    /** The recording's file; empty for a stream. */
    public String recording() {
        return entry.recording();
    }

    /** In seconds, on the recording's clock. */
    public double start() {
        return entry.startS();
    }

    /** In seconds, on the recording's clock. */
    public double end() {
        return entry.endS();
    }

    /** The most probable class. */
    public String label() {
        return classes.get(entry.label());
    }

    /** Of {@link #label}. It is calibrated if the run's summary says so. */
    public double probability() {
        return entry.probabilities()[entry.label()];
    }

    /** In the order of {@link Predictor#classes}. */
    public float[] probabilities() {
        return entry.probabilities().clone();
    }

    /** For the probe of a hierarchical model, the class of the long window that holds this one, if that is whole. */
    public Optional<String> highLevelLabel() {
        return Optional.ofNullable(entry.high()).map(ModelRunner.HighLevelPrediction::label);
    }

    @Override
    public String toString() {
        return TextTable.format("%.3f to %.3f s: %s (%.3f)", start(), end(), label(), probability());
    }
}
