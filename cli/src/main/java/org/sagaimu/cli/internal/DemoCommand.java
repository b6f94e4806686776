package org.sagaimu.cli.internal;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.jobs.DemoJob;
import org.sagaimu.api.internal.jobs.OutputFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "demo", description = "Train a model on simulated recordings, to see Saga work.")
final class DemoCommand implements Runnable {
    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The folder to write to; a new one under runs by default.")
    @Nullable
    Path out;

    @Option(names = "--overwrite", description = "Replace another run in that folder.")
    boolean overwrite;

    @Mixin
    MachineFlags machine;

    @Override
    public void run() {
        Path folder = out != null ? out : OutputFlags.newFolder("demo");
        TrainCommand.print(
                DemoJob.run(new OutputFolder.Target(folder, overwrite, List.of()), machine.machine()), folder);
        System.out.println("\n" + DemoJob.SIMULATED);
        System.out.println("Lay out your own like those in " + DemoJob.recordings(folder) + ", then run:\n");
        System.out.println("    saga train YOUR_DATA --task activity --out runs/mine");
        System.out.println("\nTo try labelling in a browser, on simulated sessions that have no labels:\n");
        System.out.println("    saga label " + DemoJob.unlabelled(folder) + " --task activity --labels "
                + folder.resolve("labels.csv"));
    }
}
