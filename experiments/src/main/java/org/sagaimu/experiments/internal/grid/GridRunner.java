package org.sagaimu.experiments.internal.grid;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.AtomicFiles;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Sha256;
import org.sagaimu.downstream.internal.metrics.Metrics;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.experiments.internal.Json;
import org.sagaimu.experiments.internal.progress.Durations;
import org.sagaimu.experiments.internal.report.TextTable;
import org.sagaimu.experiments.internal.settings.Settings;
import org.sagaimu.experiments.internal.training.BackboneCache;
import org.sagaimu.experiments.internal.training.Costs;
import org.sagaimu.experiments.internal.training.Learner;
import org.sagaimu.experiments.internal.training.Machine;
import org.sagaimu.experiments.internal.training.Pretrainer;
import org.sagaimu.experiments.internal.training.Scoring;
import org.sagaimu.experiments.internal.training.Setup;
import org.sagaimu.experiments.internal.tuning.SearchPlan;
import org.sagaimu.experiments.internal.tuning.Tuner;

/** Runs the cells of an experiment. Each result is kept under a key of all that decides it, and so is made only once. */
public final class GridRunner {
    private record DataKey(String file, Settings.Data data, Settings.Window window, String backbone) {}

    /** A cell with its data read, the run whose backbone it uses, and its search if it has one. */
    private record Run(
            Experiment.Cell cell,
            Setup setup,
            Setup pretraining,
            @Nullable Tuner tuner) {}

    private final Experiment experiment;
    private final Path dataFolder;
    private final Path results;
    private final BackboneCache cache;
    private final Machine machine;
    private final Costs costs;
    private final Map<DataKey, Dataset> datasets = new HashMap<>();
    private final List<Run> runs;

    public GridRunner(Experiment experiment, Path dataFolder, Path results, BackboneCache cache, Machine machine) {
        this.experiment = experiment;
        this.dataFolder = dataFolder;
        this.results = results;
        this.cache = cache;
        this.machine = machine;
        costs = new Costs(machine);
        runs = experiment.cells().stream().map(this::prepare).toList();
    }

    private Run prepare(Experiment.Cell cell) {
        Setup setup = setup(cell);
        setup.requireLabels();
        Pretrainer.requireBuildable(setup);
        Experiment.Method method = cell.method();
        Setup pretraining = setup;
        if (!method.pretrainOn().isEmpty()) {
            Experiment.Source other = experiment.source(method.pretrainOn());
            pretraining = setup(new Experiment.Cell(other, other.tasks().get(0), method, cell.budget(), cell.seed()));
            if (!pretraining.data().windowing().equals(setup.data().windowing())) {
                throw new BadInputException(
                        "pretrain_on",
                        other.name() + " and " + cell.source().name() + " have different windows",
                        "Give both the same window.sensors, rate and length");
            }
        }
        if (method.search() == 0) {
            return new Run(cell, setup, pretraining, null);
        }
        Experiment.Cell searched = new Experiment.Cell(
                cell.source(), cell.task(), method, experiment.budgets().get(0), cell.seed());
        return new Run(
                cell,
                setup,
                pretraining,
                new Tuner(setup(searched), experiment.overrides(searched), SearchPlan.ofTrials(method.search())));
    }

    private Setup setup(Experiment.Cell cell) {
        Settings settings = experiment.overrides(cell).resolve();
        DataKey key = new DataKey(
                cell.source().file(),
                settings.data(),
                settings.window(),
                settings.pretrain().file());
        return Setup.of(
                datasets.computeIfAbsent(
                        key, absent -> Setup.read(dataFolder.resolve(key.file), settings, machine.progress())),
                settings);
    }

    public List<Row> run() {
        List<Row> rows = new ArrayList<>();
        for (Run run : runs) {
            Measurement measurement = Measurement.read(file(run)).orElseGet(() -> measure(run));
            machine.progress()
                    .note(TextTable.format(
                            "Run %d of %d (%s): macro-F1 %.3f",
                            rows.size() + 1, runs.size(), run.cell.name(), measurement.macroF1()));
            rows.add(new Row(
                    run.cell,
                    run.setup.settings(),
                    measurement,
                    experiment.costs() ? costs.pretrainingStepSeconds(run.pretraining) : 0));
        }
        return rows;
    }

    private Measurement measure(Run run) {
        long started = System.nanoTime();
        Setup setup = run.setup;
        Setup pretraining = run.pretraining;
        int validationLabels = 0;
        if (run.tuner != null) {
            AtomicFiles.write(journal(run, ".toml"), run.tuner.description());
            Tuner.Outcome search = run.tuner.run(journal(run, ".jsonl"), cache, machine);
            setup = setup.with(experiment
                    .overrides(run.cell)
                    .withAll(search.winner().settings(), "the search")
                    .resolve());
            pretraining = setup;
            validationLabels = search.validationLabels();
        }
        Model model = Learner.learn(setup, cache.backbone(pretraining, machine), machine, null)
                .model();
        Metrics scores = Scoring.score(
                model,
                setup.scored(),
                setup.track(),
                machine.engine(setup.settings().engine()));
        int parameters = model.classifier().store().tensors().values().stream()
                .mapToInt(tensor -> tensor.values().length)
                .sum();
        Measurement measurement = new Measurement(
                Measurement.FORMAT,
                setup.labelled().size(),
                validationLabels,
                scores.accuracy(),
                scores.macroF1(),
                scores.balancedAccuracy(),
                parameters,
                model.encode().length,
                (System.nanoTime() - started) / 1e9);
        AtomicFiles.write(file(run), Json.pretty(measurement));
        return measurement;
    }

    /** From a few timed steps of each kind of training, counting each backbone and each search once. */
    public String estimate() {
        List<Run> pending =
                runs.stream().filter(run -> !Files.exists(file(run))).toList();
        Set<Path> counted = new HashSet<>();
        double seconds = 0;
        for (Run run : pending) {
            seconds += costs.finetuningSeconds(run.setup);
            Path backbone = cache.file(run.pretraining);
            if (run.tuner != null && counted.add(journal(run, ".jsonl"))) {
                Setup trial = run.tuner.setupOf(Map.of());
                seconds +=
                        run.cell.method().search() * (costs.pretrainingSeconds(trial) + costs.finetuningSeconds(trial));
            } else if (run.tuner == null && !Files.exists(backbone) && counted.add(backbone)) {
                seconds += costs.pretrainingSeconds(run.pretraining);
            }
        }
        return TextTable.format(
                "%d runs, %d still to do: about %s on %d threads.%n",
                runs.size(), pending.size(), Durations.format(seconds), machine.threads());
    }

    private Path file(Run run) {
        String search = run.tuner == null ? "" : searchKey(run, run.tuner);
        return results.resolve(key(
                        run.setup.fingerprintOfInputs(),
                        run.setup.settings().toml(),
                        String.valueOf(cache.file(run.pretraining).getFileName()),
                        search)
                + ".json");
    }

    private Path journal(Run run, String ending) {
        return results.resolve("search-" + searchKey(run, Objects.requireNonNull(run.tuner)) + ending);
    }

    private static String searchKey(Run run, Tuner tuner) {
        return key(tuner.description(), Integer.toString(run.cell.method().search()));
    }

    private static String key(String... parts) {
        return Sha256.hex(String.join("\n", parts)).substring(0, 20);
    }
}
