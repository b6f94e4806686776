package org.sagaimu.experiments.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.Json;
import org.sagaimu.api.internal.measure.Extras;
import org.sagaimu.api.internal.measure.Measurement;
import org.sagaimu.api.internal.measure.Run;
import org.sagaimu.api.internal.measure.Workers;
import org.sagaimu.api.internal.pipeline.BackboneCache;
import org.sagaimu.api.internal.pipeline.Costs;
import org.sagaimu.api.internal.pipeline.Machine;
import org.sagaimu.api.internal.pipeline.Pretrainer;
import org.sagaimu.api.internal.pipeline.Setup;
import org.sagaimu.api.internal.progress.Durations;
import org.sagaimu.api.internal.report.TextTable;
import org.sagaimu.api.internal.settings.Additions;
import org.sagaimu.api.internal.settings.Settings;
import org.sagaimu.api.internal.tuning.SearchPlan;
import org.sagaimu.api.internal.tuning.Tuner;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.AtomicFiles;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Sha256;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.search.internal.SideBySide;

/** Runs the cells of an experiment. Each result is kept under a key of all that decides it, and so is made only once. */
public final class GridRunner {
    private record DataKey(String file, Settings.Data data, Windowing windowing) {}

    /** A cell with its data read, and its search if it has one. */
    private record Planned(
            Experiment.Cell cell, Run run, @Nullable Tuner tuner) {}

    private final Experiment experiment;
    private final Path dataFolder;
    private final Path results;
    private final BackboneCache cache;
    private final Machine machine;
    private final Costs costs;
    private final Map<DataKey, Dataset> datasets = new HashMap<>();
    private final Map<Path, Object> searchLocks = new ConcurrentHashMap<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final List<Planned> plan;

    public GridRunner(Experiment experiment, Path dataFolder, Path results, BackboneCache cache, Machine machine) {
        this.experiment = experiment;
        this.dataFolder = dataFolder;
        this.results = results;
        this.cache = cache;
        this.machine = machine;
        costs = new Costs(machine);
        plan = experiment.cells().stream().map(this::prepare).toList();
    }

    private Planned prepare(Experiment.Cell cell) {
        Setup setup = setup(cell);
        setup.requireLabels();
        Experiment.Method method = cell.method();
        Setup pretraining = method.pretrainOn().isEmpty() ? setup : pretrainingElsewhere(cell, setup);
        Pretrainer.requireBuildable(pretraining);
        Setup teacher = method.teacher().isEmpty()
                ? null
                : setup(new Experiment.Cell(
                        cell.source(), cell.task(), experiment.method(method.teacher()), cell.budget(), cell.seed()));
        Run run = new Run(setup, pretraining, teacher, new Extras(cell.source().probe(), experiment.bits()));
        run.extras().requireMeasurable(setup.data());
        run.leaks().stream()
                .map(leak -> cell.source().name() + ", " + method.name() + ": " + leak)
                .filter(warnings::add)
                .forEach(warning -> machine.progress().note("Warning: " + warning));
        if (method.search() == 0) {
            return new Planned(cell, run, null);
        }
        Experiment.Cell searched = new Experiment.Cell(
                cell.source(), cell.task(), method, experiment.budgets().get(0), cell.seed());
        return new Planned(
                cell,
                run,
                new Tuner(setup(searched), experiment.overrides(searched), SearchPlan.ofTrials(method.search())));
    }

    private Setup pretrainingElsewhere(Experiment.Cell cell, Setup own) {
        Experiment.Source other = experiment.source(cell.method().pretrainOn());
        Setup pretraining =
                setup(new Experiment.Cell(other, other.tasks().get(0), cell.method(), cell.budget(), cell.seed()));
        if (!pretraining.data().windowing().equals(own.data().windowing())) {
            throw new BadInputException(
                    "pretrain_on",
                    other.name() + " and " + cell.source().name() + " have different windows",
                    "Give both the same window.sensors, rate and length");
        }
        return pretraining;
    }

    private Setup setup(Experiment.Cell cell) {
        Settings settings = experiment.overrides(cell).resolve();
        DataKey key = new DataKey(cell.source().file(), settings.data(), Setup.windowing(settings));
        return Setup.of(
                datasets.computeIfAbsent(
                        key, absent -> Setup.read(dataFolder.resolve(key.file), settings, machine.progress())),
                settings);
    }

    /** What a reader must know before trusting the tables. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    public List<Row> run(Workers workers) {
        AtomicInteger done = new AtomicInteger();
        SideBySide.run(IntStream.range(0, plan.size()).toArray(), workers.slots(), number -> {
            Planned planned = plan.get(number);
            Measurement measurement = Measurement.read(file(planned)).orElseGet(() -> measure(planned, workers));
            machine.progress()
                    .note(TextTable.format(
                            "Run %d of %d (%s): macro-F1 %.3f",
                            done.incrementAndGet(), plan.size(), planned.cell.name(), measurement.macroF1()));
        });
        return plan.stream()
                .map(planned -> new Row(
                        planned.cell,
                        planned.run.setup().settings(),
                        Measurement.read(file(planned)).orElseThrow(),
                        experiment.costs() ? costs.pretrainingStepSeconds(planned.run.pretraining()) : 0))
                .toList();
    }

    private Measurement measure(Planned planned, Workers workers) {
        Run run = planned.run;
        int validationLabels = 0;
        if (planned.tuner != null) {
            Tuner.Outcome search = search(planned, planned.tuner, workers);
            Setup best = run.setup()
                    .with(experiment
                            .overrides(planned.cell)
                            .withAll(search.winner().settings(), "the search")
                            .resolve());
            run = new Run(best, best, run.teacher(), run.extras());
            validationLabels = search.validationLabels();
        }
        Measurement measurement = workers.measure(run, cache, machine).withValidationLabels(validationLabels);
        AtomicFiles.write(file(planned), Json.pretty(measurement));
        return measurement;
    }

    /** The cells of all label budgets share one search. */
    private Tuner.Outcome search(Planned planned, Tuner tuner, Workers workers) {
        Path journal = journal(planned, ".jsonl");
        synchronized (searchLocks.computeIfAbsent(journal, key -> new Object())) {
            AtomicFiles.write(journal(planned, ".toml"), tuner.description());
            return tuner.run(journal, cache, workers, machine);
        }
    }

    /** From a few timed steps of each kind of training, counting each backbone and each search once. */
    public String estimate() {
        List<Planned> pending =
                plan.stream().filter(planned -> !Files.exists(file(planned))).toList();
        Set<Path> counted = new HashSet<>();
        double seconds = 0;
        for (Planned planned : pending) {
            seconds += costs.finetuningSeconds(planned.run.setup());
            Path backbone = cache.file(planned.run.pretraining());
            if (planned.tuner != null && counted.add(journal(planned, ".jsonl"))) {
                Setup trial = planned.tuner.setupOf(Map.of());
                seconds += planned.cell.method().search()
                        * (costs.pretrainingSeconds(trial) + costs.finetuningSeconds(trial));
            } else if (planned.tuner == null && !Files.exists(backbone) && counted.add(backbone)) {
                seconds += costs.pretrainingSeconds(planned.run.pretraining());
            }
        }
        return TextTable.format(
                "%d runs, %d still to do: about %s on %d threads.%n",
                plan.size(), pending.size(), Durations.format(seconds), machine.threads());
    }

    private Path file(Planned planned) {
        Run run = planned.run;
        String search = planned.tuner == null ? "" : searchKey(planned, planned.tuner);
        // Both are empty for a run that the first release could make, whose key must stay.
        String teacher = run.teacher() == null
                ? ""
                : run.teacher().fingerprintOfInputs()
                        + Additions.leaveOut(run.teacher().settings().toml());
        String extras = run.extras().equals(Extras.NONE)
                ? ""
                : Json.pretty(run.extras()).replaceAll("\\s", "");
        return results.resolve(key(
                        run.setup().fingerprintOfInputs(),
                        Additions.leaveOut(run.setup().settings().toml()),
                        String.valueOf(cache.file(run.pretraining()).getFileName()),
                        search + teacher + extras)
                + ".json");
    }

    private Path journal(Planned planned, String ending) {
        return results.resolve("search-" + searchKey(planned, Objects.requireNonNull(planned.tuner)) + ending);
    }

    private static String searchKey(Planned planned, Tuner tuner) {
        return key(
                Additions.leaveOut(tuner.description()),
                Integer.toString(planned.cell.method().search()));
    }

    private static String key(String... parts) {
        return Sha256.hex(String.join("\n", parts)).substring(0, 20);
    }
}
