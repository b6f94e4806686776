package org.sagaimu;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.ServiceLoader;
import java.util.function.Supplier;
import org.sagaimu.api.internal.BarProgress;
import org.sagaimu.api.internal.CommandLineTool;
import org.sagaimu.api.internal.jobs.AdaptJob;
import org.sagaimu.api.internal.jobs.DemoJob;
import org.sagaimu.api.internal.jobs.EmbedJob;
import org.sagaimu.api.internal.jobs.EvaluateJob;
import org.sagaimu.api.internal.jobs.ImportJob;
import org.sagaimu.api.internal.jobs.OutputFolder;
import org.sagaimu.api.internal.jobs.PretrainJob;
import org.sagaimu.api.internal.jobs.ProbeJob;
import org.sagaimu.api.internal.jobs.Quantisation;
import org.sagaimu.api.internal.jobs.SearchJob;
import org.sagaimu.api.internal.jobs.TrainJob;
import org.sagaimu.api.internal.labelling.Audit;
import org.sagaimu.api.internal.labelling.Labelling;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.BadInputException;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.nn.internal.train.DivergedException;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.measure.Workers;
import org.sagaimu.pipeline.internal.settings.Overrides;
import org.sagaimu.pipeline.internal.settings.Plugins;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pipeline.internal.tuning.SearchPlan;
import org.sagaimu.spi.Component;

/**
 * What the {@code saga} command does, from Java. An instance is an immutable set of choices, and each method that
 * changes one returns a copy.
 *
 * <pre>{@code
 * Scores scores = Saga.defaults().set("labels.rate", 0.05).train(Path.of("recordings"), "activity", Path.of("run"));
 * }</pre>
 *
 * <p>Start the JVM with {@code --add-modules=jdk.incubator.vector}, or training falls back to slow loops. Any method
 * throws {@link org.sagaimu.data.BadInputException} for a file or a setting that it cannot use, and when
 * training diverges.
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

    /** The default recipe on all cores, with progress on standard error and the plug-ins on the class path. */
    public static Saga defaults() {
        return new Saga(
                Overrides.of(Plugins.onClassPath()),
                new Machine(Runtime.getRuntime().availableProcessors(), BarProgress.onStandardError()),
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

    /** Adds a component, whose options become its defaults. Call it before {@link #set} or {@link #config} names them. */
    public Saga plugin(Component component) {
        return new Saga(overrides.withPlugins(plugins -> plugins.with(component)), machine, overwrite);
    }

    /** Adds the components that a jar registers as services. Their code runs with all the rights of this process. */
    public Saga plugin(Path jar) {
        return new Saga(overrides.withPlugins(plugins -> plugins.withJar(jar)), machine, overwrite);
    }

    /** Limits the threads. Results are the same for any number. */
    public Saga threads(int threads) {
        return new Saga(overrides, new Machine(threads, machine.progress()), overwrite);
    }

    /** Shows no progress and no warnings. Reports still carry the warnings. */
    public Saga quiet() {
        return new Saga(overrides, new Machine(machine.threads(), Progress.silent()), overwrite);
    }

    /** Allows finished results to be replaced. */
    public Saga overwrite() {
        return new Saga(overrides, machine, true);
    }

    /** Trains on simulated recordings, which it leaves in {@code out} with the results. It ignores settings. */
    public Scores demo(Path out) {
        return new Scores(call(() -> DemoJob.run(target(out), machine)).metrics());
    }

    /** Says what is read from a file, a folder or a zip. */
    public Inspection inspect(Path data) {
        Settings settings = overrides.resolve();
        return new Inspection(
                call(() -> Input.of(data).load(settings, settings.window().windowing()))
                        .summary());
    }

    /** Pretrains without labels and returns the backbone's file, which the setting {@code pretrain.file} takes. */
    public Path pretrain(Path data, Path out) {
        return pretrain(List.of(data), out);
    }

    /** Pretrains on several datasets together, with the sensors that all of them have. */
    public Path pretrain(List<Path> data, Path out) {
        return call(() ->
                PretrainJob.run(data.stream().map(Input::of).toList(), overrides.resolve(), target(out), machine));
    }

    /** As {@link #pretrain(Path, Path)}, on arrays. */
    public Path pretrain(Recordings data, Path out) {
        return call(() -> PretrainJob.run(List.of(data.input()), overrides.resolve(), target(out), machine));
    }

    /** Pretrains, fine-tunes on the label track {@code task}, writes the run to {@code out} and returns its scores. */
    public Scores train(Path data, String task, Path out) {
        return train(Input.of(data), task, out);
    }

    /** As {@link #train(Path, String, Path)}, on arrays. */
    public Scores train(Recordings data, String task, Path out) {
        return train(data.input(), task, out);
    }

    private Scores train(Input data, String task, Path out) {
        return new Scores(call(() -> TrainJob.run(data, settingsFor(task), target(out), machine))
                .metrics());
    }

    /** Searches the pretraining for {@code budget} trials and then the head, and returns the winner's scores. */
    public Scores search(Path data, String task, int budget, Path out) {
        return search(Input.of(data), task, budget, out);
    }

    /** As {@link #search(Path, String, int, Path)}, on arrays. */
    public Scores search(Recordings data, String task, int budget, Path out) {
        return search(data.input(), task, budget, out);
    }

    private Scores search(Input data, String task, int budget, Path out) {
        return new Scores(call(() -> SearchJob.run(
                        data,
                        settingsFor(task),
                        SearchPlan.ofTrials(budget, /* random= */ false),
                        target(out),
                        null,
                        Workers.LOCAL,
                        machine))
                .winner()
                .metrics());
    }

    /**
     * Writes the {@code count} intervals that are most worth labelling to a table, with an empty cell for {@code task}. It
     * keeps the answers that the table has. The setting {@code labels.file} takes the table once it is filled in.
     *
     * @return how many were written, which is fewer only if no others are left
     */
    public int suggest(Path data, String task, int count, Path table) {
        return call(() -> Labelling.suggest(Input.of(data), settingsFor(task), count, table, machine));
    }

    /** Freezes the encoder of a model or a backbone, and returns the cross-validated scores of a linear probe on it. */
    public Scores probe(Path model, Path data, String task, Path out) {
        return new Scores(call(() -> ProbeJob.run(model, Input.of(data), settingsFor(task), target(out), machine)));
    }

    /** Scores a model file on all of {@code data}. With the setting {@code labels.audit}, {@link Scores#json} has that audit's estimates. */
    public Scores evaluate(Path model, Path data, String task) {
        return evaluate(model, Input.of(data), task);
    }

    /** As {@link #evaluate(Path, Path, String)}, on arrays. */
    public Scores evaluate(Path model, Recordings data, String task) {
        return evaluate(model, data.input(), task);
    }

    private Scores evaluate(Path model, Input data, String task) {
        return new Scores(call(() -> EvaluateJob.run(model, data, settingsFor(task), Quantisation.NONE, machine)));
    }

    /** Opens a model file for use. Of the settings, those under {@code data} say what its input files do not. */
    public Predictor load(Path model) {
        Settings settings = overrides.resolve();
        return new Predictor(Model.read(model), settings, machine, 1, false);
    }

    /** One row for each window of {@code data}: its embedding under a neural model or a backbone. */
    public float[][] embed(Path model, Path data) {
        return call(() -> EmbedJob.run(model, Input.of(data), overrides.resolve(), machine))
                .rows();
    }

    /** As {@link #embed(Path, Path)}, on arrays. */
    public float[][] embed(Path model, Recordings data) {
        return call(() -> EmbedJob.run(model, data.input(), overrides.resolve(), machine))
                .rows();
    }

    /**
     * Adapts a model to the labels in {@code data}, or to those of the setting {@code labels.file}. They may name new classes. It
     * needs none of the model's old recordings.
     *
     * @return the new model's file in {@code out}
     */
    public Path adapt(Path model, Path data, Path out) {
        call(() -> AdaptJob.run(model, Input.of(data), overrides.resolve(), target(out), machine));
        return out.resolve(OutputFolder.MODEL);
    }

    /**
     * Writes {@code count} random moments to a table, with an empty cell for {@code task}. The setting {@code labels.audit} takes the
     * table once it is filled in.
     *
     * @return how many were written
     */
    public int suggestRandom(Path data, String task, int count, Path table) {
        return call(() -> Audit.draw(Input.of(data), settingsFor(task), count, table, machine.progress()));
    }

    /** Prepares to write a model or a backbone for a phone or a microcontroller. */
    public Export export(Path model) {
        return new Export(model, overrides.resolve(), machine, overwrite);
    }

    /** A file of people's templates, which need not exist yet. */
    public Enrolment people(Path file) {
        return new Enrolment(file, overrides.resolve(), machine, overwrite);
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

    /** Runs a job on the chosen threads, and throws only public exceptions. */
    private <T> T call(Supplier<T> job) {
        try {
            return machine.call(job);
        } catch (DivergedException e) {
            throw new BadInputException(
                    "training",
                    "it stopped because " + e.getMessage(),
                    "Lower the learning rate, or check the units of the data");
        }
    }

    private Settings settingsFor(String task) {
        return set("task", task).overrides.resolve();
    }

    private OutputFolder.Target target(Path out) {
        return new OutputFolder.Target(out, overwrite, overrides.files());
    }
}
