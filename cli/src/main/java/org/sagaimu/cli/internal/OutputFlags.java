package org.sagaimu.cli.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import org.sagaimu.api.internal.jobs.OutputFolder;
import org.sagaimu.pipeline.internal.settings.Overrides;
import picocli.CommandLine.Option;

/** Where a run goes. */
final class OutputFlags {
    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            order = 2,
            description = "The run's folder. The same command resumes an unfinished run.")
    Path folder;

    @Option(names = "--overwrite", order = 3, description = "Replace another run in that folder.")
    boolean overwrite;

    OutputFolder.Target target(Overrides settings) {
        return new OutputFolder.Target(folder, overwrite, settings.files());
    }

    /** A folder under runs that does not exist yet. */
    static Path newFolder(String name) {
        Path folder = Path.of("runs", name);
        for (int number = 2; Files.exists(folder); number++) {
            folder = Path.of("runs", name + "-" + number);
        }
        return folder;
    }
}
