package org.sagaimu;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.sagaimu.api.internal.jobs.CohortJob;
import org.sagaimu.api.internal.report.TimelinePage;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.progress.KeptWarnings;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.prediction.ModelRunner;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.cohort.Timeline;
import org.sagaimu.pipeline.internal.cohort.TimelineRequest;
import org.sagaimu.pipeline.internal.cohort.Timelines;
import org.sagaimu.pipeline.internal.measure.Workers;
import org.sagaimu.pipeline.internal.settings.Settings;

/** A model that is ready to classify raw recordings with its own preprocessing. Immutable and thread-safe. */
public final class Predictor {
    private final ModelRunner work;
    private final Settings settings;
    private final Machine machine;

    Predictor(Model model, Settings settings, Machine machine, int smoothing, boolean bouts) {
        this.settings = settings;
        this.machine = machine;
        work = new ModelRunner(model, machine.engine(settings.engine()), machine.progress(), smoothing, bouts);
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
        return new Predictor(work.model(), settings, machine, windows, work.bouts());
    }

    /**
     * A predictor with {@code unknown} as its last class, for motion that is unlike every other.
     *
     * @param falseAlarms the share of held-out labelled windows that would be called unknown, such as 0.05
     */
    public Predictor withUnknown(double falseAlarms) {
        return new Predictor(
                work.model().withUnknown(falseAlarms, "the model"), settings, machine, work.smoothing(), work.bouts());
    }

    /** A predictor that merges consecutive windows of one class. Each prediction is then a bout, with its windows' mean probabilities. */
    public Predictor bouts() {
        return new Predictor(work.model(), settings, machine, work.smoothing(), true);
    }

    /** The timeline of a file, a folder or a zip. */
    public List<Prediction> predict(Path data) {
        return predict(Input.of(data));
    }

    /** The timeline of recordings in arrays, in the order in which they were added. */
    public List<Prediction> predict(Recordings data) {
        return predict(data.input());
    }

    private List<Prediction> predict(Input input) {
        return machine.call(() -> work.predict(read(input))).stream()
                .map(entry -> new Prediction(entry, classes()))
                .toList();
    }

    /** Writes the timeline of a file, a folder or a zip as a page, with totals by class and by day. The page must not exist. */
    public void report(Path data, Path page) {
        AtomicFiles.requireFree(page, false);
        KeptWarnings progress = new KeptWarnings(machine.progress());
        List<Timeline> timelines = machine.call(() -> new Timelines(
                        work.model(),
                        Input.of(data).read(settings, work.model().windowing(), progress),
                        settings.wear(),
                        new TimelineRequest(work.smoothing(), "", false, Map.of()))
                .predict(work.engine(), progress));
        TimelinePage.of("the model", classes(), timelines, progress.warnings()).write(page, machine.progress());
    }

    /**
     * Writes the minutes and bouts of each user, day and class as CSV, as {@code saga predict --totals} does. The table must not
     * exist. After a kill, the same call goes on where it was.
     *
     * @param zone the wearers' time zone, such as {@code Europe/Berlin}; empty for the offsets in the files
     * @param counts whether to count the steps, strokes or repetitions too
     */
    public void totals(Path data, Path table, String zone, boolean counts) {
        AtomicFiles.requireFree(table, false);
        machine.call(() -> {
            new CohortJob(
                            work.model(),
                            data,
                            settings,
                            new TimelineRequest(work.smoothing(), zone, counts, Map.of()),
                            table)
                    .run(Workers.LOCAL, machine, timeline -> {});
            return table;
        });
    }

    private Dataset read(Input input) {
        return input.read(settings, work.model().windowing(), machine.progress());
    }

    /** A stream of samples that calls the listener for each window. It gives the predictions that a file of them would. */
    public PredictionStream stream(Consumer<Prediction> listener) {
        return new PredictionStream(
                work,
                settings.data().withAxes(work.model().windowing()),
                entry -> listener.accept(new Prediction(entry, classes())));
    }
}
