package org.sagaimu.experiments.internal.cli;

import org.sagaimu.experiments.internal.progress.Progress;
import org.sagaimu.experiments.internal.training.Machine;
import picocli.CommandLine.Option;

/** The flags that change how long a command takes, and never its result. */
final class MachineFlags {
    @Option(
            names = "--threads",
            paramLabel = "N",
            order = 20,
            description = "All cores by default. The result is the same for any number.")
    int threads = Runtime.getRuntime().availableProcessors();

    Machine machine() {
        return new Machine(threads, Progress.onStandardError());
    }
}
