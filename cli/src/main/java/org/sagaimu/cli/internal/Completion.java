package org.sagaimu.cli.internal;

import java.nio.file.Path;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.pipeline.internal.measure.Workers;
import picocli.AutoComplete;

/** Writes the release's completion script for Bash and Zsh to the file that it is given. */
public final class Completion {
    private Completion() {}

    public static void main(String[] arguments) {
        AtomicFiles.write(Path.of(arguments[0]), AutoComplete.bash("saga", SagaCommand.commandLine(Workers.LOCAL)));
    }
}
