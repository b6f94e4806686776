package org.sagaimu.cli.internal;

import org.sagaimu.api.internal.BarProgress;
import org.sagaimu.nn.internal.train.Machine;
import picocli.CommandLine.Option;

/** The flags that change how long a command takes, and never its result. */
final class MachineFlags {
    @Option(
            names = "--threads",
            paramLabel = "N",
            order = 20,
            description = "The threads to use; one for each core by default. The result does not depend on it.")
    int threads = Runtime.getRuntime().availableProcessors();

    Machine machine() {
        return new Machine(threads, BarProgress.onStandardError());
    }
}
