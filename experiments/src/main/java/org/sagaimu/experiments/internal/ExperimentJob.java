package org.sagaimu.experiments.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.jobs.FolderLock;
import org.sagaimu.api.internal.jobs.OutputFolder;
import org.sagaimu.api.internal.measure.Workers;
import org.sagaimu.api.internal.pipeline.BackboneCache;
import org.sagaimu.api.internal.pipeline.Machine;
import org.sagaimu.api.internal.settings.Toml;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.AtomicFiles;

/** A grid of runs into tables and figures. */
public record ExperimentJob(
        Path file,
        Path dataFolder,
        OutputFolder.Target target,
        @Nullable Path cacheFolder,
        Machine machine) {
    /** Returns the tables as text. */
    public String run(Workers workers) {
        Experiment experiment = ExperimentFile.read(file);
        GridRunner runner = runner(experiment);
        FolderLock lock = new FolderLock(target.folder());
        try (lock) {
            requireOwnFolder();
            List<Row> rows = runner.run(workers);
            String command = "saga run " + Objects.requireNonNull(file.getFileName()) + " --data-dir DATA --out DIR";
            return new GridTables(experiment, rows, runner.warnings(), command).write(target.folder());
        }
    }

    /** Says how many runs there are and how long they will take, and writes nothing. */
    public String estimate() {
        return runner(ExperimentFile.read(file)).estimate();
    }

    private GridRunner runner(Experiment experiment) {
        return new GridRunner(
                experiment,
                dataFolder,
                target.folder().resolve("runs"),
                BackboneCache.in(cacheFolder, target.folder()),
                machine);
    }

    /** Finished runs are kept whatever happens, but tables of another experiment are replaced only when asked. */
    private void requireOwnFolder() {
        Path copy = target.folder().resolve("experiment.toml");
        String text = Toml.text(file);
        boolean same = Files.exists(copy)
                && Toml.parse(copy.toString(), Toml.text(copy)).equals(Toml.parse(file.toString(), text));
        if (!same
                && !target.overwrite()
                && GridTables.FILES.stream()
                        .anyMatch(name -> Files.exists(target.folder().resolve(name)))) {
            throw new BadInputException(
                    target.folder().toString(),
                    "it holds the tables of another experiment",
                    "Choose another --out, or add --overwrite; runs that both share are not repeated");
        }
        AtomicFiles.write(copy, text);
    }
}
