package org.sagaimu;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.sagaimu.api.internal.jobs.ModelRunner;

/** A model that is ready to classify raw recordings with its own preprocessing. Immutable and thread-safe. */
public final class Predictor {
    private final ModelRunner work;

    Predictor(ModelRunner work) {
        this.work = work;
    }

    /** The names of the classes. */
    public List<String> classes() {
        return work.model().classes();
    }

    /** The channels that the model needs, in the order that {@link PredictionStream#add} takes them. */
    public List<String> channels() {
        return work.model().windowing().channels();
    }

    /** A predictor that averages each window's probabilities with those before it, {@code windows} in all. */
    public Predictor smoothed(int windows) {
        return new Predictor(new ModelRunner(work.model(), work.settings(), work.machine(), windows));
    }

    /** The timeline of a file, a folder or a zip. */
    public List<Prediction> predict(Path data) {
        return work.predict(data).stream()
                .map(entry -> new Prediction(entry, classes()))
                .toList();
    }

    /** A stream of samples that calls the listener for each window. It gives the predictions that a file of them would. */
    public PredictionStream stream(Consumer<Prediction> listener) {
        return new PredictionStream(work, entry -> listener.accept(new Prediction(entry, classes())));
    }
}
