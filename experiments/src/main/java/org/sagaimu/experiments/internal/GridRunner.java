package org.sagaimu.experiments.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.report.TextTable;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.Parallel;
import org.sagaimu.core.internal.progress.Durations;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.SplitBy;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.data.internal.wear.WearOptions;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.nn.internal.train.StepTimer;
import org.sagaimu.pipeline.internal.BackboneKey;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.Plan;
import org.sagaimu.pipeline.internal.Planner;
import org.sagaimu.pipeline.internal.Setup;
import org.sagaimu.pipeline.internal.measure.Extras;
import org.sagaimu.pipeline.internal.measure.Measurement;
import org.sagaimu.pipeline.internal.measure.Run;
import org.sagaimu.pipeline.internal.measure.Workers;
import org.sagaimu.pipeline.internal.migration.resume.StoredGrid;
import org.sagaimu.pipeline.internal.migration.resume.StoredGrid.Defaults;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pipeline.internal.text.FileKey;
import org.sagaimu.pipeline.internal.text.Json;
import org.sagaimu.pipeline.internal.tuning.Tuner;
import org.sagaimu.pretrain.internal.BackboneCache;

/** Runs the cells of an experiment. Each result is kept under a key of all that decides it, and so is made only once. */
public final class GridRunner {
    private record DataKey(
            String file, ReadOptions options, String labels, Windowing windowing, WearOptions wear, String task) {}

    /** A cell with its data read, and its search if it has one. */
    private record Planned(
            Experiment.Cell cell, Run run, @Nullable GridSearch search) {
        Stream<String> leaks() {
            boolean choosesOnScored = search != null && run.plan().setup().splitsBy(SplitBy.NONE);
            return Stream.concat(run.leaks().stream(), choosesOnScored ? Stream.of(Tuner.SAME_FOLDS) : Stream.empty());
        }
    }

    private final Experiment experiment;
    private final Path dataFolder;
    private final Path results;
    private final StoredGrid stored;
    private final BackboneCache cache;
    private final Machine machine;
    private final StepTimer timer;
    private final Map<DataKey, Dataset> datasets = new HashMap<>();
    private final Map<String, Object> searchLocks = new ConcurrentHashMap<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final List<Planned> cells;

    public GridRunner(Experiment experiment, Path dataFolder, Path results, BackboneCache cache, Machine machine) {
        this.experiment = experiment;
        this.dataFolder = dataFolder;
        this.results = results;
        this.cache = cache;
        this.machine = machine;
        timer = new StepTimer(machine);
        stored = new StoredGrid(results);
        Defaults defaults = stored.defaults(experiment.cells(), experiment::overrides, this::isStored);
        List<Planned> prepared =
                experiment.cells().stream().map(cell -> prepare(cell, defaults)).toList();
        cells = prepared.stream()
                .map(planned -> likeItsMethod(planned, prepared))
                .toList();
        cells.forEach(planned -> planned.leaks()
                .map(leak -> planned.cell.source().name() + ", "
                        + planned.cell.method().name() + ": " + leak)
                .filter(warnings::add)
                .forEach(machine.progress()::warn));
    }

    private boolean isStored(Experiment.Cell cell, Defaults defaults) {
        Planned planned = prepare(cell, defaults);
        return storedKey(planned).isPresent()
                || (planned.search != null && planned.search.storedKind().isPresent());
    }

    /** A method's new searches are of the kind that its stored ones have, so that no column mixes two. */
    private static Planned likeItsMethod(Planned planned, List<Planned> all) {
        GridSearch own = planned.search;
        if (own == null) {
            return planned;
        }
        return all.stream()
                .filter(other -> other.cell.method().equals(planned.cell.method()))
                .flatMap(other -> Stream.ofNullable(other.search))
                .filter(GridSearch::simplified)
                .map(GridSearch::kind)
                .max(Comparator.naturalOrder())
                .map(kind -> new Planned(planned.cell, planned.run, own.limitedTo(kind)))
                .orElse(planned);
    }

    private Planned prepare(Experiment.Cell cell, Defaults defaults) {
        Plan own = plan(cell, defaults);
        Experiment.Method method = cell.method();
        Setup pretraining =
                method.pretrainOn().isEmpty() ? own.setup() : pretrainingElsewhere(cell, own.setup(), defaults);
        Plan teacher = method.teacher().isEmpty()
                ? null
                : plan(
                        new Experiment.Cell(
                                cell.source(),
                                cell.task(),
                                experiment.method(method.teacher()),
                                cell.budget(),
                                cell.seed()),
                        defaults);
        Run run = new Run(own, pretraining, teacher, new Extras(cell.source().probe(), experiment.bits()));
        own.learner().requireRunnable(own.training(), pretraining.givenBackbone());
        pretraining.requireRunnable();
        run.extras().requireMeasurable(own.setup());
        if (method.search() == 0) {
            return new Planned(cell, run, null);
        }
        Experiment.Cell searched = new Experiment.Cell(
                cell.source(), cell.task(), method, experiment.budgets().get(0), cell.seed());
        Plan shared = searched.equals(cell) ? own : plan(searched, defaults);
        return new Planned(cell, run, GridSearch.of(own, shared, method, results));
    }

    private Setup pretrainingElsewhere(Experiment.Cell cell, Setup own, Defaults defaults) {
        Experiment.Source other = experiment.source(cell.method().pretrainOn());
        Setup pretraining = plan(
                        new Experiment.Cell(other, other.tasks().get(0), cell.method(), cell.budget(), cell.seed()),
                        defaults)
                .setup();
        Windowing wanted = own.data().windowing();
        if (!pretraining.data().windowing().withAxes(wanted.axes()).equals(wanted)) {
            throw new BadInputException(
                    "pretrain_on",
                    other.name() + " and " + cell.source().name() + " have different windows",
                    "Give both the same window.sensors, rate and length");
        }
        return pretraining;
    }

    private Plan plan(Experiment.Cell cell, Defaults defaults) {
        Settings settings = defaults.resolve(experiment.overrides(cell));
        Input input = Input.of(dataFolder.resolve(cell.source().file()));
        DataKey key = new DataKey(
                cell.source().file(),
                settings.readOptions(),
                settings.labels().file(),
                Input.windowing(settings),
                settings.wear(),
                settings.task());
        return Planner.prepare(
                        input,
                        datasets.computeIfAbsent(key, absent -> input.read(settings, machine.progress())),
                        settings)
                .requireScore();
    }

    /** What a reader must know before trusting the tables. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    public List<Row> run(Workers workers) {
        AtomicInteger done = new AtomicInteger();
        Parallel.forEach(cells, workers.slots(), planned -> {
            Measurement measurement = Measurement.read(file(planned)).orElseGet(() -> measure(planned, workers));
            machine.progress()
                    .note(TextTable.format(
                            "Run %d of %d (%s): macro-F1 %.3f",
                            done.incrementAndGet(), cells.size(), planned.cell.name(), measurement.macroF1()));
        });
        return cells.stream()
                .map(planned -> new Row(
                        planned.cell,
                        planned.run.plan().settings(),
                        Measurement.read(file(planned)).orElseThrow(),
                        experiment.costs() ? pretrainingStepSeconds(planned.run.pretraining()) : 0))
                .toList();
    }

    private Measurement measure(Planned planned, Workers workers) {
        Run run = planned.run;
        int validationLabels = run.plan().training().validationLabels();
        if (planned.search != null) {
            Tuner.Result search;
            // The cells of all label budgets share journals.
            synchronized (searchLocks.computeIfAbsent(planned.search.key(), key -> new Object())) {
                search = planned.search.run(key(planned), cache, workers, machine);
            }
            run = new Run(search.best(), search.best().setup(), run.teacher(), run.extras());
            validationLabels = search.validationLabels();
        }
        Measurement measurement = workers.measure(run, cache, machine).withValidationLabels(validationLabels);
        AtomicFiles.write(file(planned), Json.pretty(measurement));
        return measurement;
    }

    /** From a few timed steps of each kind of training, counting each backbone and each search once. */
    public String estimate() {
        List<Planned> pending =
                cells.stream().filter(planned -> !Files.exists(file(planned))).toList();
        Set<String> counted = new HashSet<>();
        double seconds = 0;
        for (Planned planned : pending) {
            seconds += fittingSeconds(planned.run.plan());
            Path backbone = cache.file(BackboneKey.of(planned.run.pretraining()));
            if (planned.search != null && counted.add(planned.search.key())) {
                Plan trial = planned.search.shared();
                seconds += planned.search.tuner().cost() * (pretrainingSeconds(trial.setup()) + fittingSeconds(trial));
            } else if (planned.search == null && !Files.exists(backbone) && counted.add(backbone.toString())) {
                seconds += pretrainingSeconds(planned.run.pretraining());
            }
        }
        return TextTable.format(
                "%d runs, %d still to do: about %s on %d threads.%n",
                cells.size(), pending.size(), Durations.format(seconds), machine.threads());
    }

    private double fittingSeconds(Plan run) {
        return run.learner().seconds(run.training(), timer);
    }

    /** Zero where nothing is pretrained. */
    private double pretrainingStepSeconds(Setup setup) {
        return setup.pretraining()
                .map(own -> timer.stepSeconds(
                        own.objective(machine.progress()), own.options().schedule(), own.engine()))
                .orElse(0.0);
    }

    private double pretrainingSeconds(Setup setup) {
        return setup.pretraining()
                .map(own -> timer.seconds(
                        own.objective(machine.progress()), own.options().schedule(), own.engine()))
                .orElse(0.0);
    }

    private Path file(Planned planned) {
        return results.resolve(key(planned) + ".json");
    }

    private String key(Planned planned) {
        Run run = planned.run;
        return storedKey(planned)
                .orElseGet(() -> FileKey.of(
                        run.plan().key(),
                        BackboneKey.of(run.pretraining()),
                        planned.search == null ? "" : planned.search.key(),
                        run.teacher() == null ? "" : run.teacher().key(),
                        Json.pretty(run.extras()).replaceAll("\\s", "")));
    }

    private Optional<String> storedKey(Planned planned) {
        GridSearch search = planned.search;
        return search == null
                ? stored.resultKey(planned.run)
                : stored.resultKey(planned.run, search.shared(), search.plan(), search.kind());
    }
}
