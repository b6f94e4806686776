package org.sagaimu.experiments.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.jobs.FolderLock;
import org.sagaimu.api.internal.jobs.OutputFolder;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.data.BadInputException;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.measure.Workers;
import org.sagaimu.pipeline.internal.settings.Plugins;
import org.sagaimu.pipeline.internal.text.Toml;
import org.sagaimu.pretrain.internal.BackboneCache;

/** A grid of runs into tables and figures. */
public record ExperimentJob(
        Path file,
        Path dataFolder,
        Plugins plugins,
        OutputFolder.Target target,
        @Nullable Path cacheFolder,
        Machine machine) {
    /** Returns the tables as text. */
    public String run(Workers workers) {
        Experiment experiment = ExperimentFile.read(file, plugins);
        GridRunner runner = runner(experiment);
        FolderLock lock = new FolderLock(target.folder());
        try (lock) {
            boolean replacesTables = requireOwnFolder();
            if (!replacesTables) {
                keepCopy();
            }
            List<Row> rows = runner.run(workers);
            String command = "saga run " + Objects.requireNonNull(file.getFileName()) + " --data-dir DATA --out DIR";
            String tables = new GridTables(experiment, rows, runner.warnings(), command)
                    .write(target.folder(), machine.progress());
            keepCopy();
            return tables;
        }
    }

    /** Says how many runs there are and how long they will take, and writes nothing. */
    public String estimate() {
        return runner(ExperimentFile.read(file, plugins)).estimate();
    }

    private GridRunner runner(Experiment experiment) {
        return new GridRunner(
                experiment,
                dataFolder,
                target.folder().resolve("runs"),
                BackboneCache.in(cacheFolder, target.folder()),
                machine);
    }

    /**
     * Finished runs are kept whatever happens, but tables of another experiment, and files of the user's own, are replaced
     * only when asked. Returns whether any will be.
     */
    private boolean requireOwnFolder() {
        List<String> present = names(target.folder()).filter(GridTables::writes).toList();
        present.forEach(name -> AtomicFiles.requireNoInput(target.folder().resolve(name), target.inputs()));
        boolean started = names(target.folder().resolve("runs"))
                .anyMatch(name -> name.matches("(search-)?\\p{XDigit}{20}\\.\\w+"));
        boolean foreign = present.isEmpty()
                ? !started && Files.exists(copy()) && !holdsThisExperiment()
                : !(started && holdsThisExperiment() && present.contains(GridTables.CSV));
        if (foreign && !target.overwrite()) {
            throw new BadInputException(
                    target.folder().toString(),
                    "it holds "
                            + (present.isEmpty()
                                    ? "another " + copy().getFileName()
                                    : String.join(", ", present) + ", which may be the tables of another experiment"),
                    "Choose another --out, or add --overwrite; runs that both share are not repeated");
        }
        return foreign;
    }

    private static Stream<String> names(Path folder) {
        return Stream.ofNullable(folder.toFile().list()).flatMap(Arrays::stream).sorted();
    }

    private Path copy() {
        return target.folder().resolve("experiment.toml");
    }

    private boolean holdsThisExperiment() {
        try {
            return Toml.parse("", Toml.text(copy())).equals(Toml.parse("", Toml.text(file)));
        } catch (BadInputException missingOrNoToml) {
            return false;
        }
    }

    private void keepCopy() {
        if (!holdsThisExperiment()) {
            AtomicFiles.write(copy(), Toml.text(file));
        }
    }
}
