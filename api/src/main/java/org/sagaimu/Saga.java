package org.sagaimu;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.ServiceLoader;
import org.sagaimu.api.internal.CommandLineTool;
import org.sagaimu.api.internal.jobs.DemoJob;
import org.sagaimu.api.internal.jobs.EmbedJob;
import org.sagaimu.api.internal.jobs.EvaluateJob;
import org.sagaimu.api.internal.jobs.ImportJob;
import org.sagaimu.api.internal.jobs.ModelRunner;
import org.sagaimu.api.internal.jobs.OutputFolder;
import org.sagaimu.api.internal.jobs.PretrainJob;
import org.sagaimu.api.internal.jobs.ProbeJob;
import org.sagaimu.api.internal.jobs.Quantising;
import org.sagaimu.api.internal.jobs.SearchJob;
import org.sagaimu.api.internal.jobs.TrainJob;
import org.sagaimu.api.internal.measure.Workers;
import org.sagaimu.api.internal.pipeline.Machine;
import org.sagaimu.api.internal.progress.Progress;
import org.sagaimu.api.internal.settings.Overrides;
import org.sagaimu.api.internal.settings.Settings;
import org.sagaimu.api.internal.tuning.SearchPlan;
import org.sagaimu.data.internal.read.Datasets;
import org.sagaimu.downstream.internal.model.Model;

/**
 * What the {@code saga} command does, from Java. An instance is an immutable set of choices, and each method that
 * changes one returns a copy.
 *
 * <pre>{@code
 * Scores scores = Saga.defaults().set("labels.rate", 0.05).train(Path.of("recordings"), "activity", Path.of("run"));
 * }</pre>
 *
 * <p>Start the JVM with {@code --add-modules=jdk.incubator.vector}, or training falls back to slow loops. Any method
 * throws {@link org.sagaimu.data.BadInputException} for a file or a setting that it cannot use.
 */
public final class Saga {
    private final Overrides overrides;
    private final Machine machine;
    private final boolean overwrite;

    private Saga(Overrides overrides, Machine machine, boolean overwrite) {
        this.overrides = overrides;
        this.machine = machine;
        this.overwrite = overwrite;
    }

    /** The default recipe on all cores, with progress on standard error. */
    public static Saga defaults() {
        return new Saga(
                Overrides.NONE,
                new Machine(Runtime.getRuntime().availableProcessors(), Progress.onStandardError()),
                false);
    }

    /** Chooses one setting by its key in {@code run.toml}. The value is text, a number, a boolean, a path or a list. */
    public Saga set(String key, Object value) {
        return new Saga(overrides.with(key, value.toString(), "set(\"" + key + "\")"), machine, overwrite);
    }

    /** Chooses the settings in a TOML file. A run's {@code run.toml} repeats that run. */
    public Saga config(Path file) {
        return new Saga(overrides.withFile(file), machine, overwrite);
    }

    /** Limits the threads. Results are the same for any number. */
    public Saga threads(int threads) {
        return new Saga(overrides, new Machine(threads, machine.progress()), overwrite);
    }

    /** Shows no progress and no warnings. Reports still carry the warnings. */
    public Saga quiet() {
        return new Saga(overrides, new Machine(machine.threads(), Progress.SILENT), overwrite);
    }

    /** Allows finished results to be replaced. */
    public Saga overwrite() {
        return new Saga(overrides, machine, true);
    }

    /** Trains on simulated recordings, which it leaves in {@code out} with the results. It ignores settings. */
    public Scores demo(Path out) {
        return new Scores(DemoJob.run(target(out), machine).scores());
    }

    /** Says what is read from a file, a folder or a zip. */
    public Inspection inspect(Path data) {
        Settings settings = overrides.resolve();
        return new Inspection(
                Datasets.load(data, settings.data().options(), settings.window().windowing())
                        .summary());
    }

    /** Pretrains without labels and returns the backbone's file, which the setting {@code pretrain.file} takes. */
    public Path pretrain(Path data, Path out) {
        return pretrain(List.of(data), out);
    }

    /** Pretrains on several datasets together, with the sensors that all of them have. */
    public Path pretrain(List<Path> data, Path out) {
        return PretrainJob.run(data, overrides.resolve(), target(out), machine);
    }

    /** Pretrains, fine-tunes on the label track {@code task}, writes the run to {@code out} and returns its scores. */
    public Scores train(Path data, String task, Path out) {
        return new Scores(
                TrainJob.run(data, settingsFor(task), target(out), machine).scores());
    }

    /** Searches the weights of the pretext losses for {@code budget} trials, and returns the winner's scores. */
    public Scores search(Path data, String task, int budget, Path out) {
        return new Scores(SearchJob.run(
                        data,
                        set("task", task).overrides,
                        SearchPlan.ofTrials(budget),
                        target(out),
                        null,
                        Workers.LOCAL,
                        machine)
                .metrics()
                .scores());
    }

    /** Freezes the encoder of a model or a backbone, and returns the cross-validated scores of a linear probe on it. */
    public Scores probe(Path model, Path data, String task, Path out) {
        return new Scores(ProbeJob.run(model, data, settingsFor(task), target(out), machine)
                .scores());
    }

    /** Scores a model file on all of {@code data}. */
    public Scores evaluate(Path model, Path data, String task) {
        return new Scores(EvaluateJob.run(model, data, settingsFor(task), Quantising.NONE, machine));
    }

    /** Opens a model file for use. Of the settings, those under {@code data} say what its input files do not. */
    public Predictor load(Path model) {
        Settings settings = overrides.resolve();
        return new Predictor(new ModelRunner(Model.read(model), settings, machine, 1));
    }

    /** One row for each window of {@code data}: its embedding under a neural model or a backbone. */
    public float[][] embed(Path model, Path data) {
        return EmbedJob.run(model, data, overrides.resolve(), machine);
    }

    /** Writes published LIMU-BERT weights as a backbone file. */
    public void importLimuBert(Path backbone, Path out) {
        ImportJob.run(backbone, null, List.of(), out, overwrite);
    }

    /** Writes published LIMU-BERT weights and their GRU head, whose classes are given in order, as a model file. */
    public void importLimuBert(Path backbone, Path head, List<String> classes, Path out) {
        ImportJob.run(backbone, head, classes, out, overwrite);
    }

    /** The {@code saga} command. Started without the Vector API, as from an IDE, it starts itself again with it. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        System.exit(ServiceLoader.load(CommandLineTool.class, Saga.class.getClassLoader())
                .iterator()
                .next()
                .run(arguments));
    }

    private Settings settingsFor(String task) {
        return set("task", task).overrides.resolve();
    }

    private OutputFolder.Target target(Path out) {
        return new OutputFolder.Target(out, overwrite);
    }
}
