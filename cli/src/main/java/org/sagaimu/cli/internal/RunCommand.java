package org.sagaimu.cli.internal;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.jobs.OutputFolder;
import org.sagaimu.experiments.internal.ExperimentJob;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "run",
        description = "Run a grid of experiments, and write tables and figures. The same command resumes it.")
final class RunCommand implements Runnable {
    @CommandLine.Parameters(paramLabel = "FILE.toml", description = "An experiment file.")
    Path file;

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description = "The folder of the datasets that the file names; the current one by default.")
    Path dataFolder = Path.of("");

    @Option(names = "--out", paramLabel = "DIR", description = "The folder to write to; runs/FILE by default.")
    @Nullable
    Path out;

    @Option(names = "--overwrite", description = "Replace the tables of another experiment in that folder.")
    boolean overwrite;

    @Option(
            names = "--cache",
            paramLabel = "DIR",
            description = "A folder of backbones to share with other searches and experiments.")
    @Nullable
    Path cache;

    @Option(names = "--dry-run", description = "Only count the runs and estimate their time.")
    boolean dryRun;

    @Mixin
    PluginFlags plugins;

    @Mixin
    MachineFlags machine;

    @CommandLine.ParentCommand
    SagaCommand saga;

    @Override
    public void run() {
        Path folder = out != null
                ? out
                : Path.of("runs", String.valueOf(file.getFileName()).replaceFirst("\\.toml$", ""));
        ExperimentJob job = new ExperimentJob(
                file,
                dataFolder,
                plugins.plugins(),
                new OutputFolder.Target(folder, overwrite, List.of(file)),
                cache,
                machine.machine());
        System.out.print(dryRun ? job.estimate() : job.run(saga.workers) + "\nTables: " + folder + "\n");
    }
}
